import { resolve } from "node:path";
import { openRepo, type Repo } from "../git/repo.ts";
import { messageOf, UserError } from "../support/errors.ts";
import { statIfPresent } from "../support/files.ts";

/** With --repo, paths are from each one's root. */
export async function reposOf(folders: string[] | undefined): Promise<Repo[]> {
  if (!folders) return [await openRepo()];
  const repos = new Map<string, Repo>();
  for (const folder of folders) {
    if (!statIfPresent(`${resolve(folder)}/.`)?.isDirectory()) throw new UserError(`--repo ${folder}: no such folder`);
    const env = { ...process.env, GIT_DIR: undefined, GIT_WORK_TREE: undefined, GIT_INDEX_FILE: undefined };
    const repo = await openRepo(resolve(folder), env).catch((cause: unknown) => {
      throw new UserError(`--repo ${folder}: ${messageOf(cause)}`, { cause });
    });
    repos.set(repo.root, { ...repo, prefix: "" });
  }
  return [...repos.values()];
}
