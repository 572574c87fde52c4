import { isTrue } from "../../starlark/values/compare.js";
import { KINDS } from "../graph/kinds.js";
import type { Plain } from "../protos.js";
import { grantsOf } from "./acls.js";
import type { Generation } from "./generation.js";

export function generateLogdog(output: Generation): void {
  const options = output.only(KINDS.LOGDOG);
  if (!options) return;
  const groupsWith = (role: string) => (): Plain =>
    grantsOf([output.project], role, output.budget).map(({ name }) => name);
  const destination = options.prop("cloud_logging_project");
  output.put(
    () => output.service("logdog", "cfg_file"),
    () =>
      output.message(options, "svcconfig.ProjectConfig", {
        reader_auth_groups: groupsWith("LOGDOG_READER"),
        writer_auth_groups: groupsWith("LOGDOG_WRITER"),
        archive_gs_bucket: options.prop("gs_bucket"),
        cloud_logging_config: () =>
          isTrue(destination) ? output.message(options, "svcconfig.CloudLoggingConfig", { destination }) : undefined,
      }),
  );
}
