import fs from "node:fs";
import { checksPage } from "./checks-page.js";

fs.writeFileSync("docs/checks.md", checksPage());
