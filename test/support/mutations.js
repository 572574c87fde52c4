import fc from "fast-check";

const PIECES = [
  ..."()[]{}\"'\\#:;,.=*@ \t\n\r\0é“",
  '"""',
  "if ",
  " else ",
  "lambda ",
  "def ",
  "for ",
  " in ",
  "not ",
  "load",
  "\n    ",
  "1e",
  "\ud83d",
  "\ufeff",
];

/** Texts from an arbitrary, with a few slips of the hand in each. */
export function mutated(texts) {
  const slip = fc.tuple(fc.nat(), fc.nat(3), fc.constantFrom("", ...PIECES));
  return fc.tuple(texts, fc.array(slip, { minLength: 1, maxLength: 3 })).map(([text, slips]) =>
    slips.reduce((current, [place, removed, piece]) => {
      const at = place % (current.length + 1);
      return current.slice(0, at) + piece + current.slice(at + removed);
    }, text),
  );
}
