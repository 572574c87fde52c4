import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import typescript from "typescript-eslint";

// Imports point up this list, as in the table of docs/architecture.md. The doors do not import each other.
const LAYERS = [
  "base",
  "files",
  "syntax",
  "findings",
  "starlark",
  "proto",
  "lucicfg",
  "changes",
  "analysis",
  "format",
  "lint",
  "rules",
  "config",
  "engine",
  "run",
  "report",
  "ide",
];
const DOORS = ["cli", "lsp", "library"];
const MAY_TOUCH_DISK = ["files", "run", ...DOORS];

function importRules(layer) {
  const below = LAYERS.includes(layer) ? LAYERS.slice(LAYERS.indexOf(layer) + 1) : [];
  const forbidden = [...below, ...DOORS.filter((door) => door !== layer)];
  const patterns = [
    {
      // `src/lucicfg` has a folder `rules` of its own.
      regex: `^(\\.\\./)+(src/)?(${forbidden.join("|")})/${layer === "lucicfg" ? "(?<!^\\.\\./rules/)" : ""}`,
      message: "Imports point one way; see docs/architecture.md.",
    },
    ...(layer === "syntax" ? [] : [{ regex: "^(web-)?tree-sitter", message: "Only src/syntax knows tree-sitter." }]),
    ...(MAY_TOUCH_DISK.includes(layer) ? [] : [{ group: ["node:fs*"], message: "Reach files through a FileSystem." }]),
  ];
  const files = [`${layer === "rules" ? layer : `src/${layer}`}/**/*.ts`];
  return { files, rules: { "no-restricted-imports": ["error", { patterns }] } };
}

export default defineConfig(
  { ignores: ["dist", "lucifmt.cjs"] },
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
    rules: { "no-control-regex": "off", eqeqeq: "error", "no-nested-ternary": "error", "max-lines": ["error", 350] },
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
  {
    files: ["src/{syntax,starlark,proto,lucicfg}/**/*.ts"],
    rules: {
      "no-restricted-syntax": [
        "error",
        {
          selector:
            "PropertyDefinition[value=null][readonly!=true] > TSTypeAnnotation > TSUnionType > TSUndefinedKeyword",
          message:
            "Write `= undefined`. A field that is added later makes V8 discard the code it compiled for the class.",
        },
      ],
    },
  },
  [...LAYERS, ...DOORS].map(importRules),
);
