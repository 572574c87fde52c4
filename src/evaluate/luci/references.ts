import { memoize } from "../../base/memo.js";
import { addTo } from "../../base/multimap.js";
import { didYouMean, Speller } from "../../base/suggest.js";
import { capitalized, listed, quoted } from "../../base/wording.js";
import type { Fault } from "../interpreter/thread.js";
import { textOf } from "../values/make.js";
import type { Value } from "../values/value.js";
import { canonical, type Declaration, type Declarations, declaredAt, titleOf } from "./declarations.js";
import { LUCI_RULES, type Namespace, type Target, withoutBucket } from "./rules.js";

/** What one name or result in an argument leads to. */
export interface Link {
  readonly from: Declaration;
  readonly parameter: string;
  readonly value: Value;
  /** Undefined if it is unknown or wrong, or is a builder of another project. */
  readonly target: Declaration | undefined;
  /** The same for all spellings of one target. Undefined if it is unknown or wrong. */
  readonly identity: string | undefined;
}

const referencesOf = memoize((rule: string) => Object.entries(LUCI_RULES[rule]?.references ?? {}));

/** Resolves the references of all declarations, when an entry script has ended, and reports those that lead nowhere. */
export class References {
  readonly all: Link[] = [];
  private readonly byDeclaration = new Map<Declaration, Link[]>();
  private readonly jobsByShortName = new Map<string, Declaration[]>();
  /** By `project:name`, the long forms that have been used. */
  private readonly externals = new Map<string, Set<string>>();
  private readonly spellers = new Map<string, Speller>();

  constructor(
    private readonly declarations: Declarations,
    private readonly isOpen: boolean,
  ) {
    for (const [name, job] of declarations.named("job")) addTo(this.jobsByShortName, withoutBucket(name), job);
    const written: { from: Declaration; parameter: string; value: Value; wanted: Target }[] = [];
    for (const from of declarations.all)
      for (const [parameter, wanted] of referencesOf(from.rule))
        for (const value of from.call.items(parameter)) written.push({ from, parameter, value, wanted });
    for (const { value, wanted } of written) {
      const [long, project, name] =
        (wanted.mayBeExternal && value.type === "string" && /^([^:]+):[^/]*\/(.*)$/s.exec(textOf(value.value))) || [];
      if (long)
        this.externals.set(
          `${project}:${name}`,
          (this.externals.get(`${project}:${name}`) ?? new Set<string>()).add(long),
        );
    }
    const hasUnknownBuilder = written.some(({ value, wanted }) => wanted.mayBeExternal && value.type === "unknown");
    for (const reference of written) {
      const { from, parameter, value, wanted } = reference;
      const found = this.resolve(reference, wanted, hasUnknownBuilder);
      const target = typeof found === "object" ? canonical(found) : undefined;
      const link = { from, parameter, value, target, identity: typeof found === "string" ? found : target?.name };
      this.all.push(link);
      addTo(this.byDeclaration, link.from, link);
    }
  }

  of(declaration: Declaration, parameter: string): Link[] {
    return this.byDeclaration.get(declaration)?.filter((link) => link.parameter === parameter) ?? [];
  }

  /** A declaration, or the long name of a builder of another project. */
  private resolve(
    { from, parameter, value }: Pick<Link, "from" | "parameter" | "value">,
    wanted: Target,
    hasUnknownBuilder: boolean,
  ): Declaration | string | undefined {
    if (value.type !== "string") return this.declarations.ofResult(value);
    const report = (message: string, category = "unknown-reference", related?: Fault["related"]): undefined =>
      void (from.isDuplicate || from.call.report(category, message, { culprit: value, parameter, related }));
    const written = textOf(value.value);
    if (wanted.namespace === "role" && !written.startsWith("customRole/")) return undefined;
    const [, project, name = written] = (wanted.namespace === "job" && /^([^:]*):(.*)$/s.exec(written)) || [];
    if (project && (!wanted.mayBeExternal || project === "*"))
      return report(
        `\`${parameter}\` of \`luci.${from.rule}\` cannot name a builder of ${project === "*" ? "Buildbot" : "another project"}, as ${quoted(written)} does.`,
        "evaluation-error",
      );
    if (project && name.includes("/")) return written;
    const matches = project ? [...(this.externals.get(written) ?? [])] : this.lookUp(name, wanted);
    const [only, other] = matches;
    if (other) {
      const names = matches.map((each) => (typeof each === "string" ? each : (each.name ?? "")));
      const related = matches
        .slice(0, 5)
        .flatMap((each) =>
          typeof each === "string" ? [] : [declaredAt(each, `${capitalized(titleOf(each))} is declared here.`)],
        );
      return report(`${quoted(written)} is ambiguous. Write ${listed(names, "or")}.`, "unknown-reference", related);
    }
    if (only || this.isOpen || (project && hasUnknownBuilder) || this.hasInvalidName(wanted.namespace)) return only;
    if (project) return report(`${quoted(written)} needs its bucket. Write \`${project}:BUCKET/${name}\`.`);
    return report(`No ${wanted.noun} is called ${quoted(written)}.${this.helpFor(name, wanted)}`);
  }

  private lookUp(name: string, { namespace, rules }: Target): Declaration[] {
    const isShort = namespace === "job" && !name.includes("/");
    const named = isShort ? undefined : this.declarations.named(namespace).get(name);
    const found = isShort ? (this.jobsByShortName.get(name) ?? []) : named ? [named] : [];
    return found.filter(({ rule }) => rules?.includes(rule) ?? true);
  }

  /** When a name is mended, references that seem to lead nowhere may turn out to be right. */
  private readonly hasInvalidName = memoize((namespace: Namespace): boolean =>
    [...this.declarations.named(namespace).values()].some(
      ({ call }) => call.faulty.has("name") || (namespace === "job" && call.faulty.has("bucket")),
    ),
  );

  private helpFor(name: string, wanted: Target): string {
    const { namespace, noun, rules } = wanted;
    const [ofOtherKind] = this.lookUp(name, { noun, namespace });
    if (ofOtherKind) return ` That is the name of ${titleOf(ofOtherKind)}.`;
    const isShort = namespace === "job" && !name.includes("/");
    const [elsewhere] = namespace === "job" ? this.lookUp(withoutBucket(name), wanted) : [];
    const key = `${noun} ${isShort}`;
    const candidates = (): string[] =>
      [...this.declarations.named(namespace)].flatMap(([each, { rule }]) =>
        rules?.includes(rule) === false ? [] : isShort ? withoutBucket(each) : each,
      );
    const speller = this.spellers.get(key) ?? new Speller(candidates());
    this.spellers.set(key, speller);
    return (
      didYouMean(elsewhere?.name === undefined ? speller.suggest(name) : { text: elsewhere.name }) ||
      " Declare it, or remove this reference."
    );
  }
}
