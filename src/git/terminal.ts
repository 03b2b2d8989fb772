import { spawnSync } from "node:child_process";
import { readConfig } from "./config.ts";
import { type GitPlace, gitText, tryGit } from "./run.ts";

/** The shell command that git would page through, after `pager.why`. None when paging is off. */
export async function pagerCommand(place: GitPlace): Promise<string | undefined> {
  const own = (await readConfig(place, "^pager\\.why$")).get("pager.why")?.at(-1);
  if (/^(false|no|off|0)$/i.test(own ?? "")) return undefined;
  const command = (await gitText(place, ["var", "GIT_PAGER"])).trim();
  // Git falls back on less without looking for it.
  const missing = /^(less|pager)$/.test(command) && spawnSync(command, ["--version"], { stdio: "ignore" }).error;
  return command === "cat" || command === "" || missing ? undefined : command;
}

/** Git's answer, from `color.why` and `color.ui`, given whether the output could show colour. */
export async function wantsColour(place: GitPlace, capable: boolean): Promise<boolean> {
  const { stdout } = await tryGit(place, ["config", "--get-colorbool", "color.why", String(capable)]);
  return stdout.toString().trim() === "true";
}

/** Has `git log` itself print these commits, on this process's terminal. Gives its exit code. */
export function printWithGit(place: GitPlace, hashes: readonly string[], args: readonly string[]): number {
  if (hashes.length === 0) return 0;
  const { status, signal } = spawnSync("git", ["log", "--no-walk=unsorted", "--stdin", ...args], {
    cwd: place.root,
    env: place.env,
    input: `${hashes.join("\n")}\n`,
    stdio: ["pipe", "inherit", "inherit"],
  });
  return signal === "SIGPIPE" ? 0 : (status ?? 1);
}
