import { addTo } from "../../base/multimap.js";
import { areEqual, isTrue } from "../../starlark/values/compare.js";
import { str } from "../../starlark/values/make.js";
import { binaryOperation } from "../../starlark/values/operators.js";
import type { Value } from "../../starlark/values/value.js";
import type { Jobs } from "../graph/jobs.js";
import { KINDS } from "../graph/kinds.js";
import type { DeclaredNode } from "../graph/node.js";
import { sortedSet } from "../parts.js";
import type { Plain } from "../protos.js";
import { runsTheOldWay } from "./builder-config.js";
import { allItemsOf, bytesOf, sameAs, sortedBy, type Fields, type Generation } from "./generation.js";

const PACKAGE = "notify";

export function generateNotify(output: Generation, jobs: Jobs): void {
  const { graph, project } = output;
  if (graph.ofKind(KINDS.NOTIFIABLE, KINDS.NOTIFIER_TEMPLATE, KINDS.BUILDER_HEALTH_NOTIFIER).length === 0) return;
  for (const template of sortedBy(graph.ofKind(KINDS.NOTIFIER_TEMPLATE), ({ key }) => key.name)) {
    output.put(
      () => `${output.service("notify", "app_id")}/email-templates/${bytesOf(template.prop("name"))}.template`,
      () => template.prop("body"),
    );
  }
  output.put(
    () => output.service("notify", "cfg_file"),
    () =>
      output.message(project, `${PACKAGE}.ProjectConfig`, {
        notifiers: () => notifiersOf(output, jobs),
        tree_closing_enabled: output.only(KINDS.NOTIFY)?.prop("tree_closing_enabled"),
        builder_health_notifier: () =>
          output
            .childrenOf(project, KINDS.BUILDER_HEALTH_NOTIFIER)
            .flatMap((each) => healthNotifierOf(each, output) ?? []),
      }),
  );
}

/** One for each builder that is watched. One that is named both with and without its bucket is notified twice. */
function notifiersOf(output: Generation, jobs: Jobs): Value[] {
  const watchers = new Map<DeclaredNode, DeclaredNode[]>();
  for (const watcher of output.childrenOf(output.project, KINDS.NOTIFIABLE))
    for (const ref of output.childrenOf(watcher, KINDS.BUILDER_REF))
      addTo(watchers, output.builderBehind(ref), watcher);
  const polled = new Map<DeclaredNode, Value[]>();
  for (const { source, target } of jobs.triggers)
    if (source.kind === KINDS.GITILES_POLLER) addTo(polled, target, source.prop("repo"));

  const orderOf = (builder: DeclaredNode): string =>
    `${bytesOf(builder.prop("bucket"))}\0${bytesOf(builder.prop("name"))}`;
  return sortedBy([...watchers.keys()], orderOf).map((builder) => {
    const ofRule = (rule: string): DeclaredNode[] =>
      watchers.get(builder)?.filter((each) => bytesOf(each.prop("kind")) === rule) ?? [];
    const repository = (): Plain => {
      if (isTrue(builder.prop("repo"))) return builder.prop("repo");
      if (jobs.doubt) throw jobs.doubt;
      const [only, other] = allItemsOf(sortedSet(polled.get(builder) ?? []));
      return other ? undefined : only;
    };
    return output.message(builder, `${PACKAGE}.Notifier`, {
      notifications: () => ofRule("luci.notifier").map((each) => notificationOf(each, output)),
      tree_closers: () =>
        ofRule("luci.tree_closer").map((each) =>
          output.message(each, `${PACKAGE}.TreeCloser`, {
            ...sameAs(each, ["tree_name", "tree_status_host"]),
            ...commonFields(each, output),
          }),
        ),
      builders: [output.message(builder, `${PACKAGE}.Builder`, { ...sameAs(builder, ["bucket", "name"]), repository })],
    });
  });
}

function commonFields(watcher: DeclaredNode, output: Generation): Fields {
  return {
    ...sameAs(watcher, ["failed_step_regexp", "failed_step_regexp_exclude"]),
    template: () => output.childrenOf(watcher, KINDS.NOTIFIER_TEMPLATE)[0]?.prop("name"),
  };
}

function notificationOf(notifier: DeclaredNode, output: Generation): Value {
  const type = `${PACKAGE}.Notification`;
  const [recipients, rotation_urls] = [notifier.prop("notify_emails"), notifier.prop("notify_rotation_urls")];
  const repository_allowlist = notifier.prop("blamelist_repos_whitelist");
  return output.message(notifier, type, {
    ...commonFields(notifier, output),
    ...sameAs(notifier, ["on_occurrence", "on_new_status", "on_failure", "on_new_failure", "on_success"]),
    on_change: notifier.prop("on_status_change"),
    email: () =>
      isTrue(recipients) || isTrue(rotation_urls)
        ? output.message(notifier, `${type}.Email`, { recipients, rotation_urls })
        : undefined,
    notify_blamelist: () =>
      isTrue(notifier.prop("notify_blamelist"))
        ? output.message(notifier, `${type}.Blamelist`, { repository_allowlist })
        : undefined,
  });
}

/** It covers the builders that have its owner as their contact. Without any, it is left out. */
function healthNotifierOf(notifier: DeclaredNode, output: Generation): Value | undefined {
  const { budget } = output;
  const ignored = allItemsOf(notifier.prop("ignore_buckets"));
  const builders = output
    .childrenOf(output.project, KINDS.BUCKET)
    .filter((bucket) => !ignored.some((name) => areEqual(name, bucket.prop("name"), budget)))
    .flatMap((bucket) => output.childrenOf(bucket, KINDS.BUILDER))
    .filter((builder) => areEqual(builder.prop("contact_team_email"), notifier.prop("owner_email"), budget))
    .filter((builder) => !isTrue(notifier.prop("gardened_builders_only")) || isGardened(builder, output))
    .map((builder) => output.message(builder, `${PACKAGE}.Builder`, sameAs(builder, ["bucket", "name"])));
  if (builders.length === 0) return undefined;
  const fields = sameAs(notifier, ["owner_email", "disable", "additional_emails", "notify_all_healthy"]);
  return output.message(notifier, `${PACKAGE}.BuilderHealthNotifier`, { ...fields, builders });
}

function isGardened(builder: DeclaredNode, output: Generation): boolean {
  const { thread } = output.graph;
  const [executable] = output.childrenOf(builder, KINDS.EXECUTABLE);
  if (executable && runsTheOldWay(executable)) {
    const message = `\`gardened_builders_only\` cannot read the properties of ${builder.title}, whose recipe runs in the old way. Give that \`use_bbagent = True\`.`;
    thread.report(message, builder.declaration.trace, { category: "inconsistent-declarations" });
  }
  return isTrue(binaryOperation("in", str("gardener_rotations"), builder.prop("properties"), thread));
}
