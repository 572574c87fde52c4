// The messages that people speak of by name: builders, views, jobs. A change is told of the innermost of them.

export interface Thing {
  /** Such as `builder`. What lies in no other thing belongs to its `file`. */
  readonly kind: string;
  readonly name: string;
}

/** @param at Gives the text at a path of fields. @param owner The name of the thing around it. */
type Namer = (at: (...fields: string[]) => string, owner: string) => string;

const byName: Namer = (at) => at("name");
const byId: Namer = (at) => at("id");

const THINGS: Readonly<Record<string, readonly [kind: string, name: Namer]>> = {
  "buildbucket.Bucket": ["bucket", byName],
  "buildbucket.BuilderConfig": ["builder", (at, bucket) => `${bucket}/${at("name")}`],
  "luci.milo.projectconfig.Console": ["view", byId],
  "cv.config.ConfigGroup": ["CQ group", byName],
  "cv.config.Verifiers.Tryjob.Builder": ["tryjob", (at, group) => `${at("name")} in ${group}`],
  "scheduler.config.Job": ["job", byId],
  "scheduler.config.Trigger": ["poller", byId],
  "auth_service.Realm": ["realm", byName],
  "auth_service.CustomRole": ["custom role", byName],
  "auth_service.Binding": [
    "binding",
    (at, realm) => `${at("role")} in ${realm}${at("conditions") && ", with conditions"}`,
  ],
  "notify.Notifier": ["notifier", (at) => `for ${at("builders", "bucket")}/${at("builders", "name")}`],
  "notify.BuilderHealthNotifier": ["health notifier", (at) => `for ${at("owner_email")}`],
  "lucicfg.Lockfile.Package": ["package", byName],
};

export function isThing(type: string | undefined): boolean {
  return type !== undefined && Object.hasOwn(THINGS, type);
}

export function thingOf(type: string | undefined, at: Parameters<Namer>[0], owner: Thing): Thing | undefined {
  const [kind, namer] = THINGS[type ?? ""] ?? [];
  return kind && namer ? { kind, name: namer(at, owner.name) } : undefined;
}
