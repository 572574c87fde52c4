import { inShell, RC, TIDY } from "../support/cases.js";
import { runCasesInProcess } from "../support/in-process.js";

runCasesInProcess([
  {
    name: "never hides syntax",
    files: { "a.star": "x = (\n" },
    setup: "lucifmt --baseline b.json --update-baseline || true; echo '<<<<<<< ours' > a.star",
    args: ["--baseline", "b.json"],
    exit: 1,
  },
  {
    name: "sparse checkout",
    files: { "a/x.star": TIDY, "b/x.star": TIDY },
    setup: "lucifmt --baseline b.json --update-baseline; commit; git sparse-checkout set --cone a",
    args: ["--baseline", "b.json", "--update-baseline"],
    exit: 0,
    verify: "git sparse-checkout disable; lucifmt --baseline b.json",
  },
  {
    name: "a stored entry for syntax hides nothing",
    files: { "a.star": "x = (\n", "b.json": '{"version": 1, "findings": [{"path": "a.star", "category": "syntax"}]}' },
    args: ["--baseline", "b.json"],
    exit: 1,
  },
  {
    name: "it never hides a broken configuration",
    files: { "a.star": TIDY, [RC]: "rules {" },
    args: ["--baseline", "b.json", "--update-baseline"],
    exit: 2,
  },
  inShell(
    "a file that is broken for now keeps its entries",
    { "a.star": TIDY },
    "lucifmt --baseline b.json --update-baseline; echo '(' > a.star; ! lucifmt --baseline b.json --update-baseline; grep -q module-docstring b.json",
  ),
  inShell(
    "files that were not searched keep their entries",
    { "a/x.star": TIDY, "b/x.star": TIDY, "c/x.star": TIDY },
    "lucifmt --baseline k.json --update-baseline; rm -r b; lucifmt --baseline k.json --update-baseline a c --exclude c; grep -q b/x k.json; grep -q c/x k.json",
  ),
  inShell(
    "a submodule that is not checked out keeps its entries",
    { "a.star": TIDY, "sub/x.star": TIDY },
    "(cd sub; commit); commit 2>/dev/null; lucifmt --baseline k.json --update-baseline; rm -rf sub; mkdir sub; lucifmt --baseline k.json --update-baseline; grep -q sub/x k.json",
  ),
]);
