import type { Message } from "../../proto/message.js";
import type { Budget } from "../../starlark/budget.js";
import { notModelled } from "../../starlark/errors.js";
import { asString } from "../../starlark/values/describe.js";
import { str } from "../../starlark/values/make.js";
import type { Value } from "../../starlark/values/value.js";
import { Duration, SECOND } from "../duration.js";
import type { Experiments } from "../experiments.js";
import type { ClosedGraph } from "../graph/closed-graph.js";
import { KINDS } from "../graph/kinds.js";
import { type DeclaredNode, sortedByKey } from "../graph/node.js";
import { isSet, itemsOf } from "../parts.js";
import { luciMessage, type Plain } from "../protos.js";

type Fields = Readonly<Record<string, Plain>>;

const UNFILLED = "the rest of what luci's own generators write";

/** Makes the messages that luci's own generators put into `ctx.output`. */
export class OutputBuilder {
  readonly budget: Budget;

  constructor(
    readonly graph: ClosedGraph,
    readonly project: DeclaredNode,
    readonly experiments: Experiments,
  ) {
    this.budget = graph.thread.budget;
  }

  /** @param unfilled The fields that lucicfg may fill and lucifmt does not. They are unknown. */
  message(type: string, fields: Fields, unfilled = ""): Message {
    const message = luciMessage(type, fields, this.graph.thread);
    for (const name of unfilled.split(" ").filter(Boolean))
      message.fields.known.set(name, { key: str(name), value: this.unknown });
    return message;
  }

  /** A message of which no field is known. */
  opaque(type: string): Message {
    const message = this.message(type, {});
    message.fields.unseen = this.unknown;
    return message;
  }

  /** In the order of their keys. @throws Doubt */
  childrenOf(node: DeclaredNode, kind: string): DeclaredNode[] {
    return sortedByKey(this.graph.allRelativesOf(node, "children", kind), this.budget);
  }

  /** The project, bucket and name of the builder that an entry or verifier names. @throws Doubt */
  builderOf(node: DeclaredNode): { project: string; bucket: string; name: string } {
    const [ref] = this.graph.allRelativesOf(node, "children", KINDS.BUILDER_REF);
    const [builder] = ref ? this.graph.allRelativesOf(ref, "children") : [];
    if (!builder) throw this.unknown.doubt;
    return {
      project: bytesOf(builder.prop("project")) || bytesOf(this.project.prop("name")),
      bucket: bytesOf(builder.prop("bucket")),
      name: bytesOf(builder.prop("name")),
    };
  }

  private readonly unknown = notModelled(UNFILLED).data;
}

/** @throws Doubt */
export function bytesOf(value: Value): string {
  return asString(value, "A name");
}

/** The items of a list that is known whole. @throws Doubt */
export function allItemsOf(value: Value): readonly Value[] {
  const items = itemsOf(value);
  for (const item of items) if (item.type === "unknown") throw item.doubt;
  return items;
}

/** The enums `Toggle` and `Trinary` both have 1 for yes and 2 for no. */
export function toggleOf(value: Value): Plain {
  return value.type === "bool" ? (value.value ? 1 : 2) : value;
}

export function secondsOf(value: Value): Plain {
  return value instanceof Duration ? value.milliseconds / SECOND : value;
}

/** The first value if it is true, or else the second. */
export function orElse(value: Value, fallback: Plain): Plain {
  return isSet(value) === false ? fallback : value;
}
