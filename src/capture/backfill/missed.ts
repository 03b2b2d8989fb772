import { loadSettings } from "../../config/settings.ts";
import type { Repo } from "../../git/repo.ts";
import { counted } from "../../support/text.ts";
import { currentTime } from "../../support/time.ts";
import { MARGIN_MS } from "../request.ts";
import { surveyPast } from "./survey.ts";

const RECENT_COMMITS = 20;

/** One line on the recent commits that `git why backfill` would explain, if there are any. It never fails. */
export async function missedCommitsNote(repo: Repo, milliseconds: number): Promise<string | undefined> {
  const since = currentTime(repo.env) - MARGIN_MS;
  const limits = [`--max-count=${RECENT_COMMITS}`];
  const count = await loadSettings(repo)
    .then((settings) => surveyPast(repo, settings, { limits, since, deadline: Date.now() + milliseconds }))
    .then(
      ({ explained }) => explained.length,
      () => 0,
    );
  if (count === 0) return undefined;
  return `${counted(count, "recent commit")} of agent work ${count === 1 ? "has" : "have"} no record; 'git why backfill' adds ${count === 1 ? "it" : "them"}`;
}
