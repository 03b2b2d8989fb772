import { resolve } from "node:path";
import type { Repo } from "./repo.ts";
import { type GitResult, gitText, tryGit } from "./run.ts";

/** The folder in which git looks for this worktree's hooks, after `core.hooksPath`. */
export async function hooksFolder(repo: Repo): Promise<string> {
  return resolve(repo.root, (await gitText(repo, ["rev-parse", "--git-path", "hooks"])).replace(/\n$/, ""));
}

/** Has git start a hook just as a commit would. `undefined` before git 2.36, which cannot. */
export async function runHook(
  repo: Repo,
  hook: string,
  args: string[],
  env: NodeJS.ProcessEnv = {},
): Promise<GitResult | undefined> {
  const result = await tryGit(repo, ["hook", "run", "--ignore-missing", hook, "--", ...args], {
    env: { ...env, LC_ALL: "C" },
  });
  return result.stderr.includes("'hook' is not a git command") ? undefined : result;
}
