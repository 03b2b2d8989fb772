import { markSeen } from "../capture/backfill/seen.ts";
import { surveyPast } from "../capture/backfill/survey.ts";
import { type Layout, loadSettings, type Settings, TEAM_SETTINGS_FILE } from "../config/settings.ts";
import { commitFacts } from "../git/commit-state.ts";
import { listRemotes, type Remote } from "../git/remotes.ts";
import type { Repo } from "../git/repo.ts";
import { isIgnored } from "../git/staging.ts";
import { RECORDS_DIR } from "../record/paths.ts";
import { messageOf } from "../support/errors.ts";
import { setUpAgents } from "./agents/index.ts";
import type { AgentName } from "./agents/names.ts";
import { installHooks } from "./hooks.ts";
import { chooseLayout } from "./layout.ts";
import { describeSite, type SiteDescription } from "./sites.ts";
import { addWindsurfHook, WINDSURF_HOOKS, windsurfNeedsHook } from "./windsurf.ts";

export interface Installation {
  hooks: SiteDescription;
  /** Files in the work tree that were changed. */
  changed: string[];
  /** The files that `--agent` changed, and what the user must still do. */
  agents: { changed: string[]; notes: string[] };
  /** Null when they cannot be read; a warning says why. */
  settings: Pick<Settings, "layout" | "prompts"> | null;
  remotes: Remote[];
  /** How many past commits `backfill` would explain. Unless `complete`, there may be more. */
  past: { commits: number; complete: boolean } | null;
  windsurfNeedsHook: boolean;
  warnings: string[];
}

const PAST_COMMITS = 300;
const PAST_LOOK_MS = 3000;

/** Turns capture on in this clone. It changes no setting but the layout, and that only when given one. */
export async function install(
  repo: Repo,
  { layout, windsurf, agent = [] }: { layout?: Layout; windsurf?: boolean; agent?: AgentName[] },
): Promise<Installation> {
  const agents = setUpAgents(repo, agent);
  const changed = layout && (await chooseLayout(repo, layout)) ? [TEAM_SETTINGS_FILE] : [];
  if (windsurf && addWindsurfHook(repo)) changed.push(WINDSURF_HOOKS);
  const warnings: string[] = [];
  const [remotes, { site, teamFiles }, ignored, settings] = await Promise.all([
    listRemotes(repo),
    installHooks(repo),
    isIgnored(repo, `${RECORDS_DIR}/`),
    loadSettings(repo).catch(
      (error) => void warnings.push(`${messageOf(error)}; nothing is recorded until that is fixed`),
    ),
  ]);
  if (ignored)
    warnings.push(`git is set to ignore ${RECORDS_DIR}/, so nothing is recorded; add '!${RECORDS_DIR}/' to .gitignore`);
  if (layout && settings && settings.layout !== layout) {
    warnings.push(`your own 'git config why.layout' overrides this with '${settings.layout}'`);
  }
  return {
    hooks: describeSite(repo, site),
    changed: [...teamFiles, ...changed],
    agents,
    settings: settings ? { layout: settings.layout, prompts: settings.prompts } : null,
    remotes,
    past: settings ? await explainable(repo, settings) : null,
    windsurfNeedsHook: windsurfNeedsHook(repo),
    warnings,
  };
}

async function explainable(repo: Repo, settings: Settings): Promise<Installation["past"]> {
  const options = { limits: [`--max-count=${PAST_COMMITS}`], deadline: Date.now() + PAST_LOOK_MS };
  markSeen(repo, (await commitFacts(repo, "HEAD"))?.id ?? "");
  const survey = await surveyPast(repo, settings, options).catch(() => undefined);
  return survey
    ? { commits: survey.explained.length, complete: survey.complete && survey.examined < PAST_COMMITS }
    : null;
}
