import type { Settings } from "../../config/settings.ts";
import { listChanges, type PastChange } from "../../git/changes.ts";
import { commitDiffs, pathsOf } from "../../git/diff.ts";
import { objectIds } from "../../git/objects.ts";
import type { Repo } from "../../git/repo.ts";
import { anchorRuns, formatAnchors } from "../../record/anchors.ts";
import { EntryLocator } from "../../record/arrivals.ts";
import type { Entry } from "../../record/entry.ts";
import { isUnderRecords } from "../../record/paths.ts";
import { readRecords } from "../../record/store.ts";
import { groupBy } from "../../support/collections.ts";
import { utcTime } from "../../support/time.ts";
import { creditLookup } from "../entries.ts";
import { findExclusions, saysItIsGenerated } from "../exclusions.ts";
import { Activity } from "../match/activity.ts";
import type { Attribution } from "../match/attribute.ts";
import { withoutUndoneDeletions } from "../match/deletions.ts";
import { withUnseenMoves } from "../match/moves.ts";
import { MARGIN_MS, sessionRequest } from "../request.ts";
import { findSessions } from "../sessions/find.ts";
import { SessionLoader } from "../sessions/load.ts";
import { pathsToLookFor } from "../sessions/relevance.ts";
import { Past } from "./attribute.ts";
import { skippedTest } from "./skipped.ts";

export interface SurveyOptions {
  /** Commits and ranges. Without any, HEAD's history as far back as the sessions go. */
  revisions?: readonly string[];
  /** Further options for `git log`, such as a limit. */
  limits?: readonly string[];
  /** Sessions that have lain still since then are left out. */
  since?: number;
  /** A value of `Date.now()`. With one, this is a quick look: it stops there, and leaves no cache behind. */
  deadline?: number;
  onProgress?: (done: number, total: number) => void;
}

/** Which past commits the sessions on disk can explain. */
export interface Survey {
  /** Oldest first. */
  explained: { change: PastChange; attributions: Attribution[] }[];
  examined: number;
  /** Commits made with GIT_WHY_SKIP. */
  skipped: string[];
  complete: boolean;
  warnings: string[];
}

/** A session that was last written then may have begun this much earlier. */
const LONGEST_SESSION_MS = 60 * 86_400_000;
const MOST_FILES = 2000;

export async function surveyPast(repo: Repo, settings: Settings, options: SurveyOptions): Promise<Survey> {
  const { since = 0, deadline = Number.POSITIVE_INFINITY } = options;
  const usual = await sessionRequest(repo);
  const isQuick = options.deadline !== undefined;
  const elsewhereSince = isQuick ? usual.elsewhereSince : since;
  const request = { ...usual, since, elsewhereSince, deadline, cacheDir: isQuick ? undefined : usual.cacheDir };
  const { found, problems } = await findSessions(request);
  const survey: Survey = { explained: [], examined: 0, skipped: [], complete: true, warnings: problems };
  if (found.length === 0 && !options.revisions?.length) return survey;

  const oldest = found.reduce((time, { modified }) => Math.min(time, modified), Date.now());
  const changes = await unrecordedChanges(repo, options, oldest - LONGEST_SESSION_MS, survey);
  const earliest = changes.reduce(
    (time, { baseTime = 0, authorTime }) => Math.min(time, baseTime, authorTime),
    Date.now(),
  );
  const paths = [...new Set(changes.flatMap(({ files }) => pathsOf(files)))];
  if (paths.length === 0) return survey;
  const loader = new SessionLoader(request, pathsToLookFor(changes.flatMap(({ files }) => files)), settings.prompts);
  const sessions = await loader.load(found.filter(({ modified }) => modified >= earliest - MARGIN_MS));
  survey.warnings.push(...loader.problems);
  if (sessions.length === 0) return { ...survey, complete: Date.now() <= deadline };

  const activity = new Activity(sessions);
  const modified = new Map(found.map((session) => [session.id, session.modified]));
  const lastActive = new Map(sessions.map((session) => [session, modified.get(session.id) ?? Date.now()]));
  const credits = await earlierCredits(repo, paths);
  const { wanted } = findExclusions(repo, paths);
  for (const [done, change] of changes.entries()) {
    options.onProgress?.(done, changes.length);
    if (Date.now() > deadline) return { ...survey, complete: false };
    const past = new Past(change, request.roots, activity, lastActive);
    const files = change.files.filter((file) => past.touches(file));
    const diffs = files.length > 0 ? await commitDiffs(repo, files, change.commit) : undefined;
    const credited = files.flatMap((file) => {
      const diff = diffs?.get(file.path);
      if (!wanted.has(file.path) && saysItIsGenerated(diff?.after ?? [])) return [];
      const known = [...(credits.get(file.path) ?? []), ...(credits.get(file.oldPath ?? "") ?? [])];
      return past.attribute(
        file,
        diff,
        creditLookup(() => known),
      );
    });
    const all = withUnseenMoves(credited, request.roots[0] ?? "").attributions;
    const attributions = await withoutUndoneDeletions(repo, all, {
      revision: change.parent,
      time: change.baseTime ?? 0,
    });
    for (const one of attributions) credits.set(one.file.path, [...(credits.get(one.file.path) ?? []), creditOf(one)]);
    if (attributions.length > 0) survey.explained.push({ change, attributions });
  }
  return survey;
}

/** The chosen commits, oldest first, each with just those of its files that could have an entry and have none. */
async function unrecordedChanges(
  repo: Repo,
  options: SurveyOptions,
  since: number,
  survey: Survey,
): Promise<PastChange[]> {
  const { revisions = [], limits = [] } = options;
  const whole = ["--ignore-missing", `--max-age=${Math.max(0, Math.floor(since / 1000))}`, "HEAD"];
  const selection = revisions.length > 0 ? ["--no-walk", "--end-of-options", ...revisions] : whole;
  const listed = (await listChanges(repo, [...limits, ...selection])).reverse();
  const named = new Set(
    revisions.length > 0 && listed.length === 1 ? [listed[0]?.commit] : await objectIds(repo, revisions),
  );
  const wasSkipped = skippedTest(repo);
  survey.examined = listed.length;
  survey.skipped = listed.filter((it) => wasSkipped(it) && !named.has(it.commit)).map(({ commit }) => commit);
  // At the edge of a shallow clone, every file looks new.
  const open = listed.filter(({ commit, baseTime, files }) => {
    return baseTime !== undefined && files.length <= MOST_FILES && !survey.skipped.includes(commit);
  });
  const recorded = await (await EntryLocator.open(repo)).everAdded(open.map(({ commit }) => commit));
  const { excluded } = findExclusions(repo, [...new Set(open.flatMap(({ files }) => pathsOf(files)))]);
  return open.flatMap((change, at) => {
    const done = new Set(recorded[at]?.map(({ path }) => path));
    // A deletion in a recorded commit may be half of a move, whose entry is under the new name.
    if (done.size > 0) for (const { path, status } of change.files) if (status === "deleted") done.add(path);
    const files = change.files.filter(
      ({ path, regular }) => regular && !isUnderRecords(path) && !excluded.has(path) && !done.has(path),
    );
    return files.length > 0 ? [{ ...change, files }] : [];
  });
}

type Credit = Pick<Entry, "attributes">;

async function earlierCredits(repo: Repo, paths: string[]): Promise<Map<string, Credit[]>> {
  const byPath = groupBy((await readRecords(repo, paths)).entries, ({ path }) => path);
  return new Map([...byPath].map(([path, filed]) => [path, filed.map(({ entry }) => entry)]));
}

/** As much of its entry as keeps the same work from being credited with a later commit too. */
function creditOf({ session, turn, added, diff }: Attribution): Credit {
  const lines = formatAnchors(anchorRuns(added.map((at) => ({ number: at + 1, text: diff?.after[at] ?? "" }))));
  return { attributes: { session: session.id, date: utcTime(turn.time), lines } };
}
