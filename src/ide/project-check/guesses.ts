import { memoize, memoizeWeakly } from "../../base/memo.js";
import { addTo } from "../../base/multimap.js";
import type { FileSpan } from "../../findings/finding.js";
import { scopesOf } from "../../syntax/scopes.js";
import { calledName, dottedName, keywordArgument } from "../../syntax/shapes.js";
import { stringValue } from "../../syntax/strings.js";
import type { Call, Module, Node, Span } from "../../syntax/tree.js";
import { walk } from "../../syntax/walk.js";
import type { DeclaredName } from "../declared-name.js";
import { passedStringsIn, passingsIn, type PassedString, type Passing } from "../passings.js";

// The declarations of code that did not run: a builder that a release branch switches off, or one behind a package that
// is missing. They serve navigation and renaming, and never a finding.

/** What a run has seen, from which the rest is guessed. */
export class Guesser {
  /** By callee and argument, as they are written: what literals there have declared. */
  private readonly examples = new Map<string, DeclaredName[]>();
  private readonly byFile = new Map<string, DeclaredName[]>();
  /** By file, the offsets of the literals and calls that are known to declare or name something. */
  private readonly explained = memoize<string, Set<number>>(() => new Set());

  /** @param moduleOf Gives the trees that the run has seen. Without it, only `name = "..."` declares. */
  constructor(seen: readonly DeclaredName[], moduleOf: (file: string) => Module | undefined = () => undefined) {
    for (const declared of seen) {
      const { place, whole, uses, shortName } = declared;
      addTo(this.byFile, place.file, declared);
      for (const { file, start } of [place, whole, ...uses]) this.explained(file).add(start);
      const module = moduleOf(place.file);
      const passing = module && passingsIn(module).get(place.start);
      if (passing?.value.kind === "String" && stringValue(passing.value) === shortName)
        addTo(this.examples, keyOf(passing), declared);
    }
  }

  /** @param hasRun Whether a call was made. */
  declarationsIn(file: string, module: Module, hasRun: (call: Call) => boolean = () => false): DeclaredName[] {
    const explained = this.explained(file);
    return passedStringsIn(module).flatMap((passing) => {
      const { value, call, text, label, part } = passing;
      const callee = dottedName(call.callee);
      if (callee === undefined || text === "" || explained.has(value.start) || explained.has(call.start)) return [];
      const examples = this.examplesFor(file, module, passing);
      const isNamed = label === "name" && part === "" && !NO_DECLARATION.test(callee);
      // A function that has run for its result, and has never declared anything, only makes a value.
      if (examples.length === 0 && !(isNamed && (!hasRun(call) || statementsIn(module).has(call)))) return [];

      const kinds = [...new Set(examples.flatMap((each) => each.kinds))];
      const hasBucket = examples.some(({ bucket }) => bucket !== undefined);
      const bucket = hasBucket || kinds.length === 0 ? this.bucketFor(file, module, call, examples) : undefined;
      const spanOf = ({ start, end }: Span): FileSpan => ({ file, start, end });
      return {
        name: hasBucket && bucket !== undefined ? `${bucket}/${text}` : text,
        shortName: text,
        bucket,
        rule: (examples.find(({ rule }) => rule.startsWith("luci.")) ?? examples[0])?.rule ?? callee,
        kinds,
        isGuessed: true,
        place: spanOf(value),
        whole: spanOf(call),
        uses: [],
      };
    });
  }

  /** A function that a file defines itself is another one than those of its name elsewhere. */
  private examplesFor(file: string, module: Module, passing: Passing): readonly DeclaredName[] {
    const all = this.examples.get(keyOf(passing)) ?? [];
    const binding = all.length > 0 && scopesOf(module).file.bindings.get(calledName(passing.call) ?? "");
    return binding && binding.sites[0]?.owner.kind === "Def" ? all.filter(({ place }) => place.file === file) : all;
  }

  /** The nearest evidence that agrees with itself: in the call, in the file, or in calls like it. */
  private bucketFor(file: string, module: Module, call: Call, examples: readonly DeclaredName[]): string | undefined {
    const written = bucketArgumentsIn(module);
    const bucketsOf = (all: readonly DeclaredName[]): string[] => all.flatMap(({ bucket }) => bucket ?? []);
    if (keywordArgument(call, "bucket"))
      return onlyOne(written.flatMap((each) => (each.call === call ? each.text : [])));
    return (
      onlyOne([...bucketsOf(this.byFile.get(file) ?? []), ...written.map(({ text }) => text)]) ??
      onlyOne(bucketsOf(examples))
    );
  }
}

/** Functions of lucicfg and Starlark that take a `name`, but declare nothing that could be referred to. */
const NO_DECLARATION = /^(?:(?:pkg|cq|swarming|proto|buildbucket)\.|(?:struct|dict|luci\.project)$)/;

function keyOf({ call, label, part }: Passing): string {
  return `${dottedName(call.callee)}(${label}${part})`;
}

function onlyOne(names: readonly string[]): string | undefined {
  return names.every((each) => each === names[0]) ? names[0] : undefined;
}

const bucketArgumentsIn = memoizeWeakly((module: Module): readonly PassedString[] =>
  passedStringsIn(module).filter(({ label }) => label === "bucket"),
);

/** The expressions that stand alone as a statement. */
const statementsIn = memoizeWeakly((module: Module): ReadonlySet<Node> => {
  const found = new Set<Node>();
  walk(module.body.statements, (node) => node.kind === "ExpressionStatement" && found.add(node.expression));
  return found;
});
