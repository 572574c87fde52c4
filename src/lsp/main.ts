// `lucifmt lsp`. It is a bundle of its own, so that the other commands do not load it.
import { createConnection } from "vscode-languageserver/node.js";
import { catching } from "../base/catching.js";
import { UsageError } from "../base/usage-error.js";
import { faultReport } from "../base/wording.js";
import { treeSitter } from "../syntax/parse/tree-sitter/parser.js";
import { serve } from "./server.js";

function main(): void {
  if (process.argv.includes("--help") || process.argv.includes("-h"))
    return console.log(
      "Usage: lucifmt lsp\n\nRuns the language server on standard input and output. An editor starts this.",
    );
  const parser = catching(UsageError, treeSitter);
  if (parser instanceof UsageError) {
    console.error(`lucifmt: ${parser.message}`);
    process.exit(2);
  }
  const connection = createConnection(process.stdin, process.stdout);
  // Whatever one message causes, the editor must keep its server.
  process.on("uncaughtException", (error) => console.error(`lucifmt: ${faultReport(error)}`));

  serve(connection);
}

main();
