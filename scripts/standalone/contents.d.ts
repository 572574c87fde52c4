declare module "lucifmt:contents" {
  /** Each library is run at its first use. */
  export const libraries: Readonly<Record<string, (() => unknown) | undefined>>;
  /** In base64. */
  export const files: Readonly<Record<import("../../src/base/shipped.js").ShippedFile, string>>;
}
