import { memoizeWeakly } from "../base/memo.js";
import { stringValue } from "../syntax/strings.js";
import type { Call, Module, Name, Node, StringLiteral } from "../syntax/tree.js";
import { childrenOf, walk } from "../syntax/walk.js";

// Where a string or a variable is handed to a function, as far as the text of one file tells.

export interface Passing {
  readonly value: StringLiteral | Name;
  readonly call: Call;
  /** The keyword, or else the place among the arguments. */
  readonly label: string | number;
  /** Empty for the argument itself and for the items of a list. In a dict, it tells the keys and each value apart. */
  readonly part: string;
}

/** By the offset of the value, in no order. */
export const passingsIn = memoizeWeakly((module: Module): ReadonlyMap<number, Passing> => {
  const passings = new Map<number, Passing>();
  walk(module.body.statements, (call) => {
    if (call.kind !== "Call") return;
    for (const [index, argument] of call.args.entries()) {
      if (argument.kind === "StarArgument") continue;
      const label = argument.kind === "KeywordArgument" ? argument.keyword.name : index;
      const parts: Part[] = [{ value: argument.kind === "KeywordArgument" ? argument.value : argument, part: "" }];
      for (const { value, part } of parts) {
        if (value.kind === "String" || value.kind === "Name") passings.set(value.start, { value, call, label, part });
        for (const inner of partsOf(value, part)) parts.push(inner);
      }
    }
  });
  return passings;
});

interface Part {
  readonly value: Node;
  readonly part: string;
}

/** The expressions whose values another one hands on unchanged. */
function partsOf(node: Node, part: string): Part[] {
  const same = (values: readonly Node[]): Part[] => values.map((value) => ({ value, part }));
  switch (node.kind) {
    case "List":
    case "Tuple":
    case "Parenthesized":
    case "Dict":
      return same(childrenOf(node));
    case "Conditional":
      return same(childrenOf(node).filter((each) => each !== node.condition));
    case "Binary":
      if (node.operator === "or") return same([node.left, node.right]);
      return node.operator === "+" ? same([node.left, node.right].filter(({ kind }) => kind !== "String")) : [];
    case "DictEntry":
      return [
        { value: node.key, part: `${part}{}` },
        { value: node.value, part: `${part}[${node.key.kind === "String" ? stringValue(node.key) : ""}]` },
      ];
    default:
      return [];
  }
}

/** Those of string literals, in the order of the text. */
export const passedStringsIn = memoizeWeakly((module: Module): readonly PassedString[] =>
  [...passingsIn(module).values()]
    .flatMap(({ value, ...rest }) => (value.kind === "String" ? [{ ...rest, value, text: stringValue(value) }] : []))
    .sort((a, b) => a.value.start - b.value.start),
);

export interface PassedString extends Passing {
  readonly value: StringLiteral;
  readonly text: string;
}
