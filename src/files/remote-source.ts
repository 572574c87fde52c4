/** Where a remote package lies: in a directory of a repository on `googlesource.com`, at one revision. */
export interface RemoteSource {
  readonly host: string;
  readonly repo: string;
  readonly ref: string;
  readonly path: string;
  readonly revision: string;
}

export function urlOf({ host, repo }: Pick<RemoteSource, "host" | "repo">): string {
  return `https://${host}.googlesource.com/${repo}`;
}

/** The repository and its ref, as the lock and `-repo-override` name them. */
export function specOf(source: Pick<RemoteSource, "host" | "repo" | "ref">): string {
  return `${urlOf(source)}/+/${source.ref}`;
}
