import { providers } from "../../providers/index.ts";
import type { Provider } from "../../providers/provider.ts";
import { pluginModules } from "../config/settings.ts";
import { worktreeRoots } from "../git/commit-state.ts";
import { cacheDir, type Repo } from "../git/repo.ts";
import { currentTime } from "../support/time.ts";
import type { SessionRequest } from "./sessions/find.ts";

const DAY_MS = 86_400_000;
/** Work is often older than the commit below it: it was stashed, or is committed piece by piece. */
export const MARGIN_MS = 7 * DAY_MS;
const FURTHEST_BACK_MS = 90 * DAY_MS;
const ELSEWHERE_MS = DAY_MS / 2;

/** After this long, capture stops and the commit goes on. */
export const TIME_LIMIT_SECONDS = 15;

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
