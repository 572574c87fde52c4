import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import typescript from "typescript-eslint";

// Imports point one way. Each folder may import only those listed for it.
const SYNTAX = ["syntax"];
const ANALYSIS = [...SYNTAX, "analysis"];
const CORE = [...ANALYSIS, "format", "lint", "config", "rules"];
const LAYERS = {
  "src/syntax": SYNTAX,
  "src/analysis": ANALYSIS,
  "src/format": [...SYNTAX, "format"],
  "src/lint": [...ANALYSIS, "lint"],
  "src/config": [...ANALYSIS, "lint", "config"],
  rules: [...ANALYSIS, "lint"],
  "src/run": [...CORE, "run"],
  "src/report": [...CORE, "run", "report"],
  "src/library": [...CORE, "run", "report", "library"],
  "src/lsp": [...CORE, "run", "report", "lsp"],
  "src/cli": [...CORE, "run", "report", "cli"],
};
const ALL_LAYERS = [...LAYERS["src/cli"], "library", "lsp"];
const MAY_TOUCH_DISK = ["src/run", "src/library", "src/lsp", "src/cli"];

function importRules(folder, allowed) {
  const forbidden = ALL_LAYERS.filter((layer) => !allowed.includes(layer));
  const patterns = [
    {
      regex: `^(\\.\\./)+(src/)?(${forbidden.join("|")})/`,
      message: "Imports point one way; see docs/architecture.md.",
    },
    ...(folder === "src/syntax" ? [] : [{ group: ["tree-sitter*"], message: "Only src/syntax knows tree-sitter." }]),
    ...(MAY_TOUCH_DISK.includes(folder) ? [] : [{ group: ["node:fs*"], message: "Reach files through a FileSystem." }]),
  ];
  return { files: [`${folder}/**/*.ts`], rules: { "no-restricted-imports": ["error", { patterns }] } };
}

export default defineConfig(
  { ignores: ["dist"] },
  js.configs.recommended,
  {
    languageOptions: {
      globals: Object.fromEntries(
        ["process", "console", "Buffer", "URL", "require", "exports", "__dirname", "performance"].map((name) => [
          name,
          "readonly",
        ]),
      ),
    },
    rules: { "no-control-regex": "off", eqeqeq: "error", "max-lines": ["error", 350] },
  },
  {
    files: ["**/*.ts"],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      "@typescript-eslint/consistent-type-assertions": ["error", { assertionStyle: "never" }],
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "@typescript-eslint/no-non-null-assertion": "error",
    },
  },
  Object.entries(LAYERS).map(([folder, allowed]) => importRules(folder, allowed)),
);
