import { join } from "node:path";
import { readIfPresent } from "../support/files.ts";
import type { Repo } from "./repo.ts";
import { tryGit } from "./run.ts";

/** The one that is checked out, or is being rebased. Nothing on any other detached HEAD. */
export async function currentBranch(repo: Repo): Promise<string | undefined> {
  const rebased = ["rebase-merge", "rebase-apply"].map((it) => readIfPresent(join(repo.gitDir, it, "head-name")));
  const head = rebased.find(Boolean) ?? (await tryGit(repo, ["symbolic-ref", "--quiet", "HEAD"])).stdout;
  return /^refs\/heads\/(.+)/.exec(head.toString())?.[1];
}
