import { type RemoteSource } from "../../files/remote-source.js";
import { Doubt } from "../../starlark/errors.js";

/** A package that a run depends on, at the one revision that the run has of it. It is plain data. */
export interface Dependency {
  readonly name: string;
  /** Undefined for one in the repository of the main package. */
  readonly remote?: RemoteSource | undefined;
  /** Where it lies. Without this and `whyNot`, it is declared wrongly, which is a mistake of its own. */
  readonly root?: string | undefined;
  /** Why it cannot be read, as that goes on after its name. */
  readonly whyNot?: string | undefined;
  /** What to do about that, if fetching it would not help. */
  readonly remedy?: string | undefined;
}

/** All that a main package depends on. It is plain data. */
export interface Dependencies {
  /** Sorted by name. */
  readonly selected: readonly Dependency[];
  /** One that keeps us from knowing which revisions lucicfg would select. */
  readonly unsettled: Dependency | undefined;
  /** The revisions that some package asks for, and that no cache holds. */
  readonly missing: readonly (Dependency & { readonly remote: RemoteSource })[];
  /** What lucicfg would refuse, each with the direct dependency through which it comes. */
  readonly conflicts: readonly { readonly through: string; readonly message: string }[];
  /** Whether some repository is replaced by a checkout, so that the lock is left alone. */
  readonly isOverridden: boolean;
}

export function doubtOnPackage({ name, whyNot, remedy }: Dependency): Doubt {
  const fetch = `Run \`lucifmt --fetch\`, or name a checkout of it with \`--package ${name}=DIR\` or the setting \`packages\`.`;
  return new Doubt(`The package \`${name}\` ${whyNot}.`, remedy ?? fetch);
}
