import { rmSync } from "node:fs";
import { forgetSeen } from "../capture/backfill/seen.ts";
import { trustFile } from "../checks/trust.ts";
import { cacheDir, type Repo } from "../git/repo.ts";
import { removeAgents } from "./agents/index.ts";
import { type RemovedHooks, removeHooks } from "./hooks.ts";
import { isSetUp } from "./launcher.ts";
import { removeWindsurfHook, WINDSURF_HOOKS } from "./windsurf.ts";

export interface Uninstallation extends RemovedHooks {
  wasSetUp: boolean;
  /** Agents' files in which our part was edited by hand. */
  kept: string[];
}

export async function uninstall(repo: Repo): Promise<Uninstallation> {
  const wasSetUp = isSetUp(repo.commonDir);
  const hooks = await removeHooks(repo);
  if (wasSetUp && removeWindsurfHook(repo)) hooks.restored.push(WINDSURF_HOOKS);
  const { restored, kept } = wasSetUp ? removeAgents(repo) : { restored: [], kept: [] };
  hooks.restored.push(...restored);
  // The cache holds parts of sessions, which should not outlast the tool.
  rmSync(cacheDir(repo), { recursive: true, force: true });
  forgetSeen(repo);
  rmSync(trustFile(repo), { force: true });
  return { wasSetUp, ...hooks, kept };
}
