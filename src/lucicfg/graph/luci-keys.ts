// How luci's rules make keys from names and results.
import { quoted } from "../../base/wording.js";
import { type Doubt, ProgramError } from "../../starlark/errors.js";
import type { Trace } from "../../starlark/trace.js";
import { wrongType } from "../../starlark/values/describe.js";
import { str, strFrom, textOf } from "../../starlark/values/make.js";
import type { Str, Unknown, Value } from "../../starlark/values/value.js";
import { type Graph, propsOf } from "./graph.js";
import { Keyset } from "./keyset.js";
import { KINDS, ONLY } from "./kinds.js";
import type { Key } from "./node.js";
import { Sequences } from "./sequences.js";

/** The parts of `name`, `bucket/name` or `project:bucket/name`. */
export function partsOfName(name: string): { project: string | undefined; bucket: string | undefined; name: string } {
  const [, project, bucket, rest = name] = /^(?:([^:]*):)?(?:([^/]*)\/)?(.*)$/s.exec(name) ?? [];
  return { project, bucket, name: rest };
}

export class LuciKeys {
  readonly sequences: Sequences;
  private readonly namespace: Key;
  /** Set if some name of a builder is unknown, and may have declared one of another project. */
  private doubtOnExternals: Doubt | undefined = undefined;

  constructor(private readonly graph: Graph) {
    this.sequences = new Sequences(graph.thread);
    this.namespace = graph.key(undefined, KINDS.LUCI_NS, str(""));
    graph.unseenDeclarations.push((key) => (key.name.includes(":") ? this.doubtOnExternals : undefined));
  }

  /** The key of a node of which a project has only one. */
  only(kind: string): Key {
    return this.graph.key(this.namespace, kind, str(ONLY));
  }

  /** @param reference A name, or the result of a rule. @throws ProgramError */
  named(kind: string, reference: Value): Key {
    return reference instanceof Keyset ? reference.get(kind) : this.graph.key(this.namespace, kind, asName(reference));
  }

  inBucket(kind: string, bucket: Str | Unknown, name: Str | Unknown): Key {
    return this.graph.key(this.graph.key(this.namespace, KINDS.BUCKET, bucket), kind, name);
  }

  /** @param reference `name`, `bucket/name`, either of them after `project:`, or a result. @throws ProgramError */
  scoped(kind: string, reference: Value, mayBeExternal = false): Key {
    if (reference instanceof Keyset) return reference.get(kind);
    const { graph } = this;
    const written = asName(reference);
    if (written.type === "unknown") return graph.key(this.namespace, kind, written);
    const { project, bucket, name } = partsOfName(written.value);
    if (project === "*" || (project && !mayBeExternal))
      throw new ProgramError(`${quoted(textOf(written.value))} cannot name a builder of another project here.`, {
        culprit: written,
      });
    const root = project ? graph.key(undefined, KINDS.LUCI_NS, strFrom(written, project)) : this.namespace;
    const container = bucket === undefined ? root : graph.key(root, KINDS.BUCKET, strFrom(written, bucket));
    return graph.key(container, kind, name === written.value ? written : strFrom(written, name), written);
  }

  /** The key of a builder that may be of another project. Its full name, `project:bucket/name`, declares it. */
  anyBuilder(reference: Value, trace: Trace): Key {
    const { graph } = this;
    const full = this.scoped(KINDS.BUILDER_REF, reference, true);
    if (reference.type === "unknown") this.doubtOnExternals = reference.doubt;
    const bucket = full.container;
    const root = bucket?.container;
    if (reference.type !== "string" || !reference.value.includes(":") || !bucket || !root) return full;
    const builder = graph.key(bucket, KINDS.BUILDER, full.id);
    const props = propsOf(Object.entries({ name: full.id, bucket: bucket.id, project: root.id }));
    graph.addNode(builder, { props, trace, isIdempotent: true });
    for (const ref of [graph.key(root, KINDS.BUILDER_REF, full.id), full]) {
      graph.addNode(ref, { trace, isIdempotent: true, owner: builder.node });
      graph.addEdge(ref, builder, { title: "", trace, madeBy: "implied" });
    }
    return full;
  }

  /** A key that no other node has. The name is only for messages. */
  unique(kind: string, name: Str | Unknown): Key {
    const counter = this.graph.key(undefined, "_UNIQUE", str(String(this.sequences.next(kind))));
    return this.graph.key(counter, kind, name);
  }
}

/** @throws ProgramError */
export function asName(value: Value): Str | Unknown {
  if (value.type === "unknown") return value.doubt.data;
  if (value.type !== "string") throw wrongType(value, "A name", "a string or the result of a rule");
  if (value.value === "") throw new ProgramError("A name cannot be empty.", { culprit: value });
  return value;
}
