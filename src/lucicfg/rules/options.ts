import { KINDS } from "../graph/kinds.js";
import type { Key } from "../graph/node.js";
import type { CheckedCall } from "../schema/checked-call.js";
import type { Declarer } from "./declarer.js";

/** Declares the options of a service, of which a project has one set. Their kind is the name of their rule. */
export function declareOptions(call: CheckedCall, graph: Declarer): Key[] {
  const key = graph.declare(graph.keys.only(call.schema.name));
  graph.putUnder(KINDS.PROJECT, key);
  return [key];
}
