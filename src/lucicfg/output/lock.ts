import { compareStrings, utf8Bytes } from "../../base/order.js";
import { relativePath } from "../../files/paths.js";
import { specOf } from "../../files/remote-source.js";
import { Message } from "../../proto/message.js";
import { Doubt } from "../../starlark/errors.js";
import { doubtOnPackage, type Dependency } from "../package/dependency.js";
import { PACKAGE_FILE } from "../package/manifest.js";
import { luciMessage, type Plain } from "../protos.js";
import { Script } from "../script.js";
import { versionNumbers } from "../version.js";

/**
 * What `PACKAGE.lock` is to hold. Undefined where lucicfg leaves it alone: outside a package, and under an override.
 * @throws Doubt
 */
export function lockOf({ sources, entry, thread, stamp }: Script): Message | undefined {
  if (!sources.package(entry.root)) return undefined;
  const { selected, unsettled, isOverridden } = sources.dependencies(entry.root);
  if (unsettled) throw doubtOnPackage(unsettled);
  if (isOverridden) return undefined;
  const message = (type: string, fields: Readonly<Record<string, Plain>>): Message =>
    luciMessage(`lucicfg.Lockfile${type}`, fields, thread);
  const sorted = (texts: readonly string[]): string[] => texts.map(utf8Bytes).sort(compareStrings);
  const sourceOf = ({ remote, root = "" }: Dependency): Message => {
    if (remote)
      return message(".Package.Source", {
        repo: utf8Bytes(specOf(remote)),
        revision: utf8Bytes(remote.revision),
        path: utf8Bytes(remote.path),
      });
    const relative = utf8Bytes(relativePath(entry.root, root));
    return message(".Package.Source", { path: relative.startsWith("../") ? relative : `./${relative}` });
  };
  const packageAt = (root: string | undefined, source?: Message): Message => {
    const { manifest, resources, failure } = (root !== undefined && sources.package(root)) || {};
    if (!manifest?.isComplete || manifest.lucicfgVersion === undefined || !resources)
      throw new Doubt(`lucifmt cannot tell all that ${PACKAGE_FILE} declares.`, failure?.message);
    return message(".Package", {
      name: manifest.name,
      source,
      deps: sorted(manifest.dependencies.map(({ name }) => name)),
      lucicfg: versionNumbers(manifest.lucicfgVersion).join("."),
      resources: sorted(resources),
      entrypoints: source ? [] : sorted(manifest.entrypoints),
    });
  };
  return message("", {
    lucicfg: stamp,
    packages: [packageAt(entry.root), ...selected.map((each) => packageAt(each.root, sourceOf(each)))],
  });
}
