import { resolve } from "node:path";
import type { Repo } from "./repo.ts";
import { gitText } from "./run.ts";

/** The folder in which git looks for this worktree's hooks, after `core.hooksPath`. */
export async function hooksFolder(repo: Repo): Promise<string> {
  return resolve(repo.root, (await gitText(repo, ["rev-parse", "--git-path", "hooks"])).replace(/\n$/, ""));
}
