// What luci's own generators have in common.
import { catching } from "../../base/catching.js";
import { compareStrings } from "../../base/order.js";
import { Message } from "../../proto/message.js";
import type { Budget } from "../../starlark/budget.js";
import { AFTER_MISTAKE, notModelled, orUnknown, ProgramError } from "../../starlark/errors.js";
import type { Dict } from "../../starlark/values/collections.js";
import { isTrue } from "../../starlark/values/compare.js";
import { standingFor, str } from "../../starlark/values/make.js";
import type { Str, Value } from "../../starlark/values/value.js";
import { Duration, SECOND } from "../duration.js";
import { builderEdgesOf } from "../graph/builders.js";
import type { ClosedGraph } from "../graph/closed-graph.js";
import { KINDS } from "../graph/kinds.js";
import { sortedByKey, type DeclaredNode } from "../graph/node.js";
import { fieldOf, isSet, itemsOf } from "../parts.js";
import { luciSchema, valueOf, type Plain } from "../protos.js";
import type { Script } from "../script.js";

/** A field that is given as a function becomes unknown, and alone, if working it out meets something unknown. */
export type Fields = Readonly<Record<string, Plain | (() => Plain)>>;

/** The work of luci's generators on one closed graph that has a project. */
export class Generation {
  readonly budget: Budget;
  private readonly isAfterMistake: boolean;

  /** @param files `ctx.output`. */
  constructor(
    readonly script: Script,
    readonly graph: ClosedGraph,
    readonly project: DeclaredNode,
    readonly files: Dict,
  ) {
    this.budget = graph.thread.budget;
    this.isAfterMistake = script.mistakes.hasFatal;
  }

  /**
   * @param from The declaration that the message stands for. A value that does not fit its field is reported there, and
   * so is what a service has against the message.
   */
  message(from: DeclaredNode, type: string, fields: Fields): Value {
    const { thread } = this.graph;
    const { trace } = from.declaration;
    // After a mistake only the names of the files are of use, and what else goes wrong follows from that mistake.
    if (this.isAfterMistake) return AFTER_MISTAKE.data;
    const message = catching(ProgramError, () => {
      const entries = Object.keys(fields).map((name) => ({ key: str(name), value: valueOf(known(fields[name])) }));
      return Message.from(luciSchema(type), entries, thread);
    });
    if (message instanceof ProgramError) return thread.recover(message, trace, []);
    message.trace = trace;
    return message;
  }

  /** Adds a file below the project's `config_dir`. */
  put(name: () => string, content: () => Value): void {
    const path = orUnknown(() => this.pathOf(name()));
    if (typeof path !== "string") this.files.unseen ??= path;
    else this.files.known.set(path, { key: str(path), value: orUnknown(content) });
  }

  /** @throws Doubt */
  pathOf(name: string): string {
    const root = bytesOf(this.project.prop("config_dir"));
    return root === "." ? name : `${root}/${name}`;
  }

  /** The `host`, `app_id` or `cfg_file` of one of the project's services. @throws Doubt */
  service(name: string, field: "host" | "app_id" | "cfg_file"): string {
    const value = fieldOf(this.project.prop(name), field);
    if (value.type === "NoneType") throw AFTER_MISTAKE;
    return bytesOf(value);
  }

  /** @throws Doubt */
  get isDev(): boolean {
    return isTrue(this.project.prop("dev"));
  }

  /** Whether Buildbucket and Scheduler still get lists of ACLs, beside the realms. @throws Doubt */
  get hasLegacyAcls(): boolean {
    return !this.script.experiments.isEnabled("crbug.com/1347252");
  }

  /** In the order of their keys. @throws Doubt */
  childrenOf(node: DeclaredNode, kind: string): DeclaredNode[] {
    return sortedByKey(this.graph.allRelativesOf(node, "children", kind), this.budget);
  }

  /** The node of a rule that is called at most once, such as `luci.cq`. */
  only(kind: string): DeclaredNode | undefined {
    return this.graph.ofKind(kind)[0];
  }

  /** The builder that a name stands for. @throws Doubt */
  builderBehind(ref: DeclaredNode | undefined): DeclaredNode {
    const [builder, other] = ref ? this.graph.allRelativesOf(ref, "children") : [];
    if (!builder || other) throw notModelled("a reference that does not lead to one builder");
    return builder;
  }

  /** The builder that an entry or verifier names, as `project`, `bucket` and `name`. @throws Doubt */
  builderOf(node: DeclaredNode): { project: string; bucket: string; name: string; written: Value | undefined } {
    const builder = this.builderBehind(this.graph.allRelativesOf(node, "children", KINDS.BUILDER_REF)[0]);
    return {
      project: bytesOf(builder.prop("project")) || bytesOf(this.project.prop("name")),
      bucket: bytesOf(builder.prop("bucket")),
      name: bytesOf(builder.prop("name")),
      written: builderEdgesOf(node)[0]?.child.written,
    };
  }
}

function known(field: Fields[string]): Plain {
  return typeof field === "function" ? orUnknown(field) : field;
}

/** The fields that have the names and the values of some of a node's `props`. */
export function sameAs(node: DeclaredNode, names: readonly string[]): Fields {
  return Object.fromEntries(names.map((name) => [name, node.prop(name)]));
}

/** Likewise for the fields of a struct. */
export function fieldsOf(value: Value, names: readonly string[]): Fields {
  return Object.fromEntries(names.map((name) => [name, fieldOf(value, name)]));
}

/** A project's own node in place of one of luci's can have `props` of any type. @throws Doubt */
export function bytesOf(value: Value): string {
  if (value.type === "string") return value.value;
  throw value.type === "unknown" ? value.doubt : notModelled("the output for declarations that are this unusual");
}

/** The items of a list that is known whole. @throws Doubt */
export function allItemsOf(value: Value): readonly Value[] {
  const items = itemsOf(value);
  for (const item of items) if (item.type === "unknown") throw item.doubt;
  return items;
}

/** A string with a prefix. It remembers its literal, as do all that go into the output. @throws Doubt */
export function prefixed(prefix: string, value: Value): Str {
  return standingFor(value, prefix + bytesOf(value));
}

/** @throws Doubt */
export function sortedBy<Item>(items: readonly Item[], keyOf: (item: Item) => string): Item[] {
  const keyed = items.map((item) => ({ item, key: keyOf(item) }));
  return keyed.sort((a, b) => compareStrings(a.key, b.key)).map(({ item }) => item);
}

/** The enums `Toggle` and `Trinary` both have 1 for yes and 2 for no. */
export function toggleOf(value: Value): Plain {
  if (value.type !== "bool") return value;
  return value.value ? 1 : 2;
}

export function secondsOf(value: Value): Plain {
  return value instanceof Duration ? value.milliseconds / SECOND : value;
}

/** The first value if it is true, or else the second. */
export function orElse(value: Value, fallback: Plain): Plain {
  return isSet(value) === false ? fallback : value;
}
