import { type KeptFiles } from "../analysis/modules/source-file.js";
import { diskFiles } from "../files/disk.js";
import { type Content, type FileSystem } from "../files/file-system.js";

/** What a run has from the process that starts it. `--watch` keeps one for all its runs. */
export interface Workbench {
  /** The disk as it is now. It is asked again after each write. */
  disk(): FileSystem;
  /** Is told of what the run has written or deleted itself. */
  onWritten?(file: string, content: Content | undefined): void;
  /** The files that earlier runs have parsed. */
  readonly kept?: KeptFiles | undefined;
}

export const ONE_RUN: Workbench = { disk: diskFiles };
