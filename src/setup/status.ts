import { missedCommitsNote } from "../capture/backfill/missed.ts";
import { planCapture } from "../capture/plan.ts";
import { sessionRequest } from "../capture/request.ts";
import { findSessions } from "../capture/sessions/find.ts";
import { loadModelSettings } from "../config/models.ts";
import { loadSettings, pluginModules, type Settings } from "../config/settings.ts";
import type { Repo } from "../git/repo.ts";
import { type HistoryStatus, historyStatus } from "../history/status.ts";
import { readRecords } from "../record/store.ts";
import type { Trailers } from "../record/trailers.ts";
import { messageOf } from "../support/errors.ts";
import { COMMIT_HOOKS } from "./block.ts";
import { hookState } from "./hook-state.ts";
import { isSetUp } from "./launcher.ts";
import { activeSite, describeSite, type SiteDescription } from "./sites.ts";

/** A part is null when it could not be found out; a warning then says why. */
export interface Status {
  /** `missing` names the hooks that do not call git-why. */
  hooks: (SiteDescription & { installed: boolean; missing: string[] }) | null;
  settings: (Omit<Settings, "message" | "redact" | "sharpen"> & { redact: number; plugins: string[] }) | null;
  records: { entries: number; files: number; damaged: number };
  /** Those of the last week that were started in, below or above the repository. */
  sessions: { tool: string; session: string; modified: string }[];
  next: { summary: string; entries: { path: string; id: string; title: string }[]; trailers: Trailers } | null;
  /** Says so when recent commits could be backfilled. */
  backfill: string | null;
  history: HistoryStatus | null;
  warnings: string[];
}

const BACKFILL_LOOK_MS = 2000;

export async function readStatus(repo: Repo): Promise<Status> {
  const warnings = new Set<string>();
  const orWarn = <T>(part: Promise<T>): Promise<T | null> =>
    part.catch((error: unknown) => {
      warnings.add(messageOf(error));
      return null;
    });
  const [hooks, settings, plan] = [
    await orWarn(hooksOf(repo)),
    await orWarn(settingsOf(repo)),
    await orWarn(planCapture(repo)),
  ];
  const { entries, damage } = await readRecords(repo, "all");
  const { found, problems } = await findSessions(await sessionRequest(repo));
  const near = found.filter(({ sources }) => sources.some(({ elsewhere }) => !elsewhere));
  return {
    hooks,
    settings,
    records: { entries: entries.length, files: new Set(entries.map(({ path }) => path)).size, damaged: damage.length },
    sessions: near.map(({ tool, id, modified }) => ({ tool, session: id, modified: new Date(modified).toISOString() })),
    next: plan && {
      summary: plan.summary,
      entries: plan.entries.map(({ path, entry: { id, title } }) => ({ path, id, title })),
      trailers: plan.trailers,
    },
    backfill: (await missedCommitsNote(repo, BACKFILL_LOOK_MS)) ?? null,
    history: await orWarn(historyStatus(repo, (await orWarn(loadModelSettings(repo))) ?? undefined)),
    warnings: [...new Set([...warnings, ...problems, ...(plan?.warnings ?? [])])],
  };
}

async function hooksOf(repo: Repo): Promise<Status["hooks"]> {
  const site = await activeSite(repo);
  const works = (hook: (typeof COMMIT_HOOKS)[number]): boolean =>
    isSetUp(repo.commonDir) && ["installed", "rewritten", "preceded"].includes(hookState(site, hook));
  const missing = COMMIT_HOOKS.filter((hook) => !works(hook));
  return { installed: missing.length === 0, missing, ...describeSite(repo, site) };
}

async function settingsOf(repo: Repo): Promise<Status["settings"]> {
  const { message: _, sharpen: __, redact, ...plain } = await loadSettings(repo);
  // A pattern may spell out the very secret that it hides.
  return { ...plain, redact: redact.length, plugins: await pluginModules(repo) };
}
