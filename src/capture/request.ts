import { providers } from "../../providers/index.ts";
import type { Provider } from "../../providers/provider.ts";
import { pluginModules } from "../config/settings.ts";
import { worktreeRoots } from "../git/commit-state.ts";
import { cacheDir, type Repo } from "../git/repo.ts";
import type { SessionRequest } from "./sessions/find.ts";

const DAY_MS = 86_400_000;
/** Work is often older than the commit below it: it was stashed, or is committed piece by piece. */
export const MARGIN_MS = 7 * DAY_MS;
const FURTHEST_BACK_MS = 90 * DAY_MS;
const ELSEWHERE_MS = DAY_MS / 2;

/** After this long, capture stops and the commit goes on. */
export const TIME_LIMIT_SECONDS = 15;

/** Git's own clock, so that a commit made with a set date finds the sessions of that day. */
export function currentTime(env: NodeJS.ProcessEnv): number {
  return parseGitDate(env.GIT_COMMITTER_DATE) ?? Date.now();
}

/** Git's raw form, `@1700000000 +0100`, or anything that `Date` reads, which takes in ISO 8601 and RFC 2822. */
export function parseGitDate(date: string | undefined): number | undefined {
  const seconds = /^(?:@(\d+)|(\d{9,}))(?: [+-]\d{4})?$/.exec(date?.trim() ?? "");
  const time = seconds ? Number(seconds[1] ?? seconds[2]) * 1000 : Date.parse(date ?? "");
  return Number.isNaN(time) ? undefined : time;
}

/** Asks for the sessions that could be behind work begun at `workBegan`, which is now unless given. */
export async function sessionRequest(repo: Repo, workBegan?: number): Promise<SessionRequest> {
  const now = currentTime(repo.env);
  return {
    roots: await worktreeRoots(repo),
    env: repo.env,
    providers: [...(await pluginsOf(repo)), ...providers],
    since: Math.max(Math.min(workBegan ?? now, now) - MARGIN_MS, now - FURTHEST_BACK_MS),
    elsewhereSince: now - ELSEWHERE_MS,
    cacheDir: cacheDir(repo),
    deadline: Date.now() + TIME_LIMIT_SECONDS * 1000,
  };
}

async function pluginsOf(repo: Repo): Promise<Provider[]> {
  const modules = await pluginModules(repo);
  return modules.length > 0 ? (await import("../plugins/client.ts")).startPlugins(repo, modules) : [];
}
