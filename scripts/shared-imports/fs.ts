export { default } from "fs";
