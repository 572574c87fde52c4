import type { SourceFile } from "../analysis/modules/source-file.js";
import { apiOf } from "../lucicfg/api.js";
import type { Api } from "../lucicfg/schema/api.js";
import { TooLargeError } from "../syntax/limits.js";
import { parseBroken } from "../syntax/parse/parse-broken.js";
import { type Scopes, scopesOf } from "../syntax/scopes.js";
import { contentSpan } from "../syntax/shapes.js";
import { stringValue } from "../syntax/strings.js";
import type { Source } from "../syntax/text/source.js";
import type { Dot, Module, Name, Node, Span, StringLiteral } from "../syntax/tree.js";
import { childrenOf, walk } from "../syntax/walk.js";

/** A name as it stands in a text: an identifier, what follows a dot, or a symbol that is loaded. */
export interface Occurrence extends Span {
  readonly name: string;
  readonly node: Name | Dot | StringLiteral;
}

/** A part of a document. */
export interface Passage extends Span {
  readonly document: Document;
}

interface Structure {
  readonly parents: ReadonlyMap<Node, Node>;
  readonly nodes: readonly Node[];
}

/** A Starlark file with a tree, whether or not it parses. */
export class Document {
  readonly module: Module;
  readonly isBroken: boolean;

  readonly file: string;
  readonly source: Source;
  private knownStructure: Structure | undefined;

  /** @throws TooLargeError */
  constructor(
    { path, source, tree }: SourceFile,
    /** Its path with all links followed. */
    readonly realFile: string,
  ) {
    if (tree instanceof TooLargeError) throw tree;
    this.file = path;
    this.source = source;
    this.module = tree instanceof Error ? parseBroken(source) : tree;
    this.isBroken = tree instanceof Error;
  }

  get scopes(): Scopes {
    return scopesOf(this.module);
  }

  /** What lucicfg predeclares here. */
  get api(): Api {
    return apiOf(this.file);
  }

  /** Parents first, in source order. */
  get nodes(): readonly Node[] {
    return this.structure.nodes;
  }

  parentOf(node: Node): Node | undefined {
    return this.structure.parents.get(node);
  }

  textOf({ start, end }: Span): string {
    return this.source.text.slice(start, end);
  }

  place({ start, end }: Span): Passage {
    return { document: this, start, end };
  }

  /** The nodes around an offset, outermost first. A node's end counts as inside it. */
  pathTo(offset: number): Node[] {
    const found: Node[] = [];
    const holds = ({ start, end }: Node): boolean => start <= offset && offset <= end;
    for (
      let node: Node | undefined = this.module.body.statements.findLast(holds);
      node;
      node = childrenOf(node).findLast(holds)
    )
      found.push(node);
    return found;
  }

  occurrenceAt(offset: number): Occurrence | undefined {
    const occurrences = this.pathTo(offset).flatMap((node) => this.occurrenceOf(node) ?? []);
    return occurrences.findLast(({ start, node }) => start <= offset || node.kind === "String");
  }

  occurrencesOf(name: string): Occurrence[] {
    return this.nodes.flatMap((node) => this.occurrenceOf(node) ?? []).filter((each) => each.name === name);
  }

  occurrenceOf(node: Node): Occurrence | undefined {
    if (node.kind === "Name") return { node, name: node.name, start: node.start, end: node.end };
    if (node.kind === "Dot") return { node, name: node.member, start: node.end - node.member.length, end: node.end };
    if (node.kind !== "String" || this.parentOf(node)?.kind !== "LoadItem") return undefined;
    return { node, name: stringValue(node), ...contentSpan(node) };
  }

  private get structure(): Structure {
    if (this.knownStructure) return this.knownStructure;
    const structure = { parents: new Map<Node, Node>(), nodes: new Array<Node>() };
    walk(this.module.body.statements, (node) => {
      structure.nodes.push(node);
      for (const child of childrenOf(node)) structure.parents.set(child, node);
    });
    return (this.knownStructure = structure);
  }
}
