import { ENTRY, FIX, runCases, UGLY } from "../support/cases.js";
import { FORMAT_ONLY } from "../support/project.js";

const keeping = (expression) => ({ "main.star": `${ENTRY}X = ${expression}\n` });
const SMALL_HEAP = { NODE_OPTIONS: "--max-old-space-size=128" };

runCases([
  ...["[{} for _ in range(1000000000)]", '("a," * 3000000).split(",")', "list(range(1000000))"].map((expression) => ({
    name: `evaluation stops before ${expression} fills the heap`,
    files: keeping(expression),
    env: SMALL_HEAP,
    args: ["--checks", "none,+semantic"],
    exit: 0,
    says: [/incomplete-evaluation: .* heap is nearly full.*max-old-space-size/],
  })),
  {
    name: "memory is part of the budget",
    files: keeping("[0] * 30000000"),
    args: ["--checks", "none,+semantic", "--max-steps", "100000000"],
    exit: 0,
    says: [/evaluation-error: .*memory that goes with its budget.*--max-steps/],
  },
  {
    name: "dense file costs only itself",
    files: { "dense.star": `X = [${"0,".repeat(1_000_000)}]\n`, "ok.star": UGLY },
    env: SMALL_HEAP,
    args: [...FORMAT_ONLY, "--output-format", "concise"],
    exit: [1, 2],
    says: [/^ok\.star:1/m],
  },
  {
    name: "loaded file costs only itself",
    files: {
      "big.inc": `X = [\n${"    0,\n".repeat(2_000_000)}]\n`,
      "main.star": `${ENTRY}load("//big.inc", "X")\n\nprint(X)\n`,
      "ok.star": UGLY,
    },
    env: SMALL_HEAP,
    args: ["--output-format", "concise"],
    exit: [1, 2],
    says: [/^ok\.star:1/m],
  },
  {
    name: "signs are refused at once",
    files: { "a.star": `x = ${"-".repeat(3_000_000)}1\n` },
    env: SMALL_HEAP,
    args: [...FORMAT_ONLY, "--output-format", "concise"],
    exit: 1,
    says: [/nest/i],
  },
  {
    name: "standard input comes back",
    files: {},
    env: SMALL_HEAP,
    args: [...FIX, "-"],
    stdin: `X = [${"0,".repeat(500_000)}]\n`,
    exit: 2,
    stdout: `X = [${"0,".repeat(500_000)}]\n`,
  },
  ...Object.entries({
    "blank lines": "\n".repeat(5_000_000),
    comments: "#\n".repeat(3_000_000),
    "a wide string": `x='${"é".repeat(12_000_000)}'\n`,
    findings: "myA=l/1;".repeat(400_000),
  }).map(([name, text]) => ({
    name,
    files: { "big.star": text, "ok.star": UGLY },
    env: SMALL_HEAP,
    args: FORMAT_ONLY,
    exit: 2,
    findings: ["big.star:1 io", "ok.star:1 formatting"],
  })),
  {
    name: "a huge PACKAGE.star",
    files: { "p/PACKAGE.star": `X = [${"0,".repeat(500_000)}]\n`, "ok.star": UGLY },
    env: SMALL_HEAP,
    args: FORMAT_ONLY,
    exit: 2,
    findings: ["ok.star:1 formatting", "p/PACKAGE.star:1 config"],
  },
]);
