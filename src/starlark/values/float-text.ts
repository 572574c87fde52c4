/** As Go's `%e`, `%f` and shortest `%g` do, except that `g` always shows that it is a float. */
export function formatFloat(value: number, form: "e" | "f" | "g"): string {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? "nan" : value > 0 ? "+inf" : "-inf";
  const sign = value < 0 || Object.is(value, -0) ? "-" : "";
  const size = Math.abs(value);
  if (form === "e") return sign + twoDigitExponent(halfToEven(size.toExponential(6), size.toExponential(40)));
  if (form === "f")
    return sign + (size >= 1e21 ? `${BigInt(size)}.000000` : halfToEven(size.toFixed(6), size.toFixed(60)));
  if (size !== 0 && (size < 1e-4 || size >= 1e6)) return sign + twoDigitExponent(size.toExponential());
  return sign + (Number.isInteger(size) ? `${size}.0` : String(size));
}

function twoDigitExponent(text: string): string {
  return text.replace(/(?<=e[+-])\d$/, "0$&");
}

/** JavaScript rounds an exact half up, and Go to the even digit. */
function halfToEven(rounded: string, exact: string): string {
  return exact.replace(/^(\d+\.\d{5}[02468])50*(e.*)?$|^.*$/, "$1$2") || rounded;
}
