// `lucifmt lsp`. It is a bundle of its own, so that the other commands do not load it.
import { createConnection } from "vscode-languageserver/node.js";
import { Server } from "./server.js";

if (process.argv.includes("--help") || process.argv.includes("-h")) {
  console.log("Usage: lucifmt lsp\n\nRuns the language server on standard input and output. An editor starts this.");
} else {
  new Server(createConnection(process.stdin, process.stdout)).listen();
}
