// Takes apart the templates of `%` and `.format`, and tells whether arguments fit them. Checks of the text use it too.
import { count } from "../base/wording.js";

/** A template: pieces to fill in, each with the plain text before it. */
export interface Template<Piece> {
  readonly pieces: readonly (Piece & { readonly before: string; readonly form: string })[];
  readonly tail: string;
  /** What is wrong with it, whatever it is filled with. */
  readonly fault: string | undefined;
}

export interface PercentPiece {
  /** For `%(key)s`. */
  readonly key: string | undefined;
  readonly conversion: string;
}

export interface BracePiece {
  /** The index of a positional argument, or a keyword. */
  readonly field: number | string;
  readonly conversion: "s" | "r";
}

type Reading<Piece> = { readonly piece: Piece } | { readonly text: string } | { readonly fault: string };

function parse<Piece>(
  text: string,
  pattern: RegExp,
  read: (match: RegExpExecArray) => Reading<Piece>,
): Template<Piece> {
  const pieces: Template<Piece>["pieces"][number][] = [];
  let before = "";
  let end = 0;
  for (const match of text.matchAll(pattern)) {
    const reading = read(match);
    if ("fault" in reading) return { pieces, tail: "", fault: reading.fault };
    before += text.slice(end, match.index);
    end = match.index + match[0].length;
    if ("piece" in reading) pieces.push({ ...reading.piece, before, form: match[0] });
    before = "text" in reading ? before + reading.text : "";
  }
  return { pieces, tail: before + text.slice(end), fault: undefined };
}

export function parsePercent(text: string): Template<PercentPiece> {
  return parse<PercentPiece>(text, /%(?:\(([^)]*)\))?([^]?)/gu, ([form, key, conversion = ""]) => {
    if (form === "%%") return { text: "%" };
    if (conversion === "")
      return { fault: `The string ends in an unfinished \`${form}\`. Write \`%%\` for a percent sign.` };
    if ("srdioxXefgEFGc%".includes(conversion)) return { piece: { key, conversion } };
    return {
      fault: `\`${form}\` is no conversion; Starlark has no flags, widths or precisions. Use \`%s\`, \`%d\` or \`%%\`.`,
    };
  });
}

/** @param given How many values stand on the right of `%`, if that is known and is no dict. */
export function percentFault({ pieces, fault }: Template<PercentPiece>, given: number | undefined): string | undefined {
  if (fault !== undefined || given === undefined) return fault;
  const keyed = pieces.find(({ key }) => key !== undefined);
  if (keyed) return `\`${keyed.form}\` needs a dict on the right of \`%\`.`;
  return given === pieces.length ? undefined : `The string takes ${count(pieces.length, "value")} but gets ${given}.`;
}

export function parseBraces(text: string): Template<BracePiece> {
  const styles = new Set<"automatic" | "numbered">();
  let next = 0;
  return parse<BracePiece>(text, /\{\{|\}\}|\{([^}]*)\}|[{}]/g, ([form, inside]) => {
    if (form.length === 1)
      return { fault: `A \`${form}\` has no partner. Write \`${form}${form}\` for the brace itself.` };
    if (inside === undefined) return { text: form.charAt(0) };
    // As in starlark-go, a colon before a `!` is part of the name.
    const [, name = "", conversion = "s", specification] =
      /^([^!]*)!([^:]*)(?::([^]*))?$/.exec(inside) ?? /^([^:]*)(){0}(?::([^]*))?$/.exec(inside) ?? [];
    if (specification)
      return { fault: `Starlark has no format specifications such as the one in \`${form}\`. Remove it.` };
    if (conversion !== "s" && conversion !== "r")
      return { fault: `\`${form}\` has an unknown conversion. Use \`!s\` or \`!r\`.` };
    const field = name === "" ? next++ : /^\d+$/.test(name) ? Number(name) : name;
    if (typeof field === "number" && styles.add(name === "" ? "automatic" : "numbered").size > 1)
      return { fault: "The string mixes `{}` with numbered fields. Use one kind." };
    return { piece: { field, conversion } };
  });
}

export function braceFault(
  { pieces, fault }: Template<BracePiece>,
  positional: number,
  hasKeyword: (name: string) => boolean,
): string | undefined {
  for (const { field, form } of pieces) {
    if (typeof field === "string" && !hasKeyword(field)) return `\`${form}\` needs a keyword argument \`${field}\`.`;
    if (typeof field === "number" && field >= positional)
      return `The string takes at least ${count(field + 1, "positional argument")} but gets ${positional}.`;
  }
  return fault;
}
