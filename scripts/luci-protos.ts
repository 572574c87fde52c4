// Writes data/luci-protos.json from one descriptor set: `tsx scripts/luci-protos.ts FILE`.
//
// Make that with `protoc --include_imports --descriptor_set_out=FILE`, on the files that luci-go's `lucicfg/protos.go`
// lists and `lucicfg/lockfilepb/lockfile.proto`, with the checkout at `go.chromium.org/luci` in the import path.
import fs from "node:fs";
import type { SetName } from "../src/lucicfg/protos.js";
import { readDescriptorSet } from "../src/proto/descriptor-set.js";
import type { FileData } from "../src/proto/descriptors.js";

/** A file belongs to the first set whose prefix it has. */
const PREFIXES: Readonly<Record<SetName, string>> = {
  wellknown: "google/protobuf/",
  googtypes: "google/type/",
  annotations: "google/api/",
  validation: "validate/",
  lockfile: "go.chromium.org/luci/lucicfg/",
  lucitypes: "go.chromium.org/luci/",
};

const files = readDescriptorSet(fs.readFileSync(process.argv[2] ?? 0));
const setOf = ({ name }: FileData): string | undefined =>
  Object.entries(PREFIXES).find(([, each]) => name.startsWith(each))?.[0];
const stray = files.find((file) => !setOf(file));
if (stray) throw new Error(`${stray.name} belongs to no set`);

const sets = Object.keys(PREFIXES).map((name) => [name, files.filter((file) => setOf(file) === name)]);
// A line for each file and each message keeps the diff of a new release readable.
const text = JSON.stringify(Object.fromEntries(sets)).replace(/\{"name":"[^"]*\.proto"|"[\w.]+":\{"fields"/g, "\n$&");
fs.writeFileSync(new URL("../data/luci-protos.json", import.meta.url), `${text}\n`);
