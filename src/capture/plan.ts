import { loadSettings, type MessageStyle } from "../config/settings.ts";
import { isPartialCommit, withRealIndex } from "../git/commit-state.ts";
import { type ChangedFile, pathsOf, stagedFiles } from "../git/diff.ts";
import { isAtOrBelow } from "../git/paths.ts";
import type { Repo } from "../git/repo.ts";
import type { Entry } from "../record/entry.ts";
import { RECORDS_DIR, sourceOf } from "../record/paths.ts";
import type { Trailers } from "../record/trailers.ts";
import { UserError } from "../support/errors.ts";
import { statIfPresent } from "../support/files.ts";
import { ahead, letOthersRun } from "../support/later.ts";
import { counted } from "../support/text.ts";
import { findCandidates } from "./candidates.ts";
import type { StagedText } from "./evidence.ts";
import { findExclusions, IGNORE_FILE, saysItIsGenerated } from "./exclusions.ts";
import { type RecordWrite, StagedRecords } from "./records.ts";
import type { FoundSession } from "./sessions/find.ts";
import { readDiffs, readStaged, type StagedChange } from "./staged.ts";

/** All that capture would do. */
export interface CapturePlan {
  change: StagedChange;
  /** The new entries, by source file. */
  entries: { path: string; entry: Entry }[];
  /** Worded when first asked for. */
  trailers: Trailers;
  /** Trailers of an amended commit that no longer hold. */
  outdated?: Trailers;
  /** Known whenever there are trailers to place. */
  message?: MessageStyle;
  writes: RecordWrite[];
  /** The recent sessions, whatever they touched. */
  sessions: FoundSession[];
  /** What is recorded, or why nothing is. */
  summary: string;
  /** Sessions that could not be read, and limits that were reached. */
  warnings: string[];
}

export interface PlanOptions {
  amend?: boolean;
  /** Of the commit message, where it is known already. */
  subject?: string;
  /** Only a real commit does, so that looking at a plan costs nothing. */
  mayUseModel?: boolean;
  /** Only the staged files at or below these repository-relative paths. */
  paths?: readonly string[];
}

const MOST_FILES = 20_000;

/** Works out the records for what is staged. It changes nothing but the cache. */
export async function planCapture(repo: Repo, options: PlanOptions = {}): Promise<CapturePlan> {
  const settingsAhead = ahead(loadSettings(repo));
  const change = await readStaged(repo, options.amend ?? false);
  const staged = selectFiles(change.files, options.paths);
  const plan = emptyPlan(change);
  if (change.broughtIn === "unnamed") return { ...plan, summary: "the changes come from other commits" };
  if (staged.length > MOST_FILES) throw new UserError(`more than ${MOST_FILES} files are staged`);

  const { excluded, wanted } = findExclusions(repo, pathsOf(staged));
  const eligible = staged.filter(({ path, regular }) => regular && !excluded.has(path));
  const candidates = await findCandidates(repo, change, eligible);
  plan.sessions = candidates.found;
  plan.summary = reasonForNothing(staged, eligible, candidates.found.length);
  const renames = selectFiles(change.sinceHead, options.paths).filter(({ oldPath }) => oldPath !== undefined);
  const withdrawn = withdrawnFiles(change);
  const waiting = options.paths?.length || change.broughtIn.length > 0 ? [] : sourcesOf(change.records.sinceBase);
  const aside = await stagedAside(repo, staged);
  const hasUpkeep =
    renames.length + aside.length > 0 || change.amend || (waiting.length > 0 && candidates.found.length > 0);
  if (candidates.found.length === 0 && !hasUpkeep) return { ...plan, warnings: candidates.problems };

  const readText = async (compared: boolean): Promise<StagedText> => {
    const files = compared ? eligible : [];
    const [records, diffs] = await Promise.all([
      StagedRecords.read(repo, change, [...pathsOf([...files, ...renames, ...withdrawn]), ...waiting, ...aside]),
      readDiffs(repo, change, compared ? candidates.comparable : []),
    ]);
    for (const { path, oldPath = path } of renames) records.move(oldPath, path);
    for (const { path } of withdrawn) records.remove(path, records.uncommitted(path));
    if (waiting.length > 0)
      await (await import("./stale.ts")).removeStale(repo, change, records, waiting, candidates.found);
    const isHandWritten = (path: string): boolean =>
      wanted.has(path) || !saysItIsGenerated(diffs.get(path)?.after ?? []);
    return { diffs, records, files: files.filter(({ path }) => isHandWritten(path)) };
  };
  const settings = await settingsAhead;
  const early = candidates.found.length > 0 && !candidates.isLarge ? ahead(readText(true)) : undefined;
  const { planEntries } = await import("./plan-entries.ts");
  // The records take two questions. This lets the second be put before reading sessions keeps Node busy.
  await letOthersRun();
  return planEntries(repo, {
    plan,
    candidates,
    settings,
    subject: options.subject,
    mayUseModel: options.mayUseModel,
    hasUpkeep,
    readText: (compared) => early ?? ahead(readText(compared)),
  });
}

export function emptyPlan(change: StagedChange): CapturePlan {
  return { change, entries: [], trailers: {}, writes: [], sessions: [], summary: "", warnings: [] };
}

export function selectFiles(files: ChangedFile[], paths: readonly string[] = []): ChangedFile[] {
  return paths.length === 0 ? files : files.filter((file) => paths.some((path) => isAtOrBelow(file.path, path)));
}

/** Files that an amend takes back out of the commit, whose entries must go with them. */
function withdrawnFiles({ sinceHead, files }: StagedChange): ChangedFile[] {
  const remaining = new Set(files.map(({ path }) => path));
  return sinceHead.filter(({ path }) => !remaining.has(path));
}

/** Under `commit PATH`, those of its files for which `git why capture` has staged records that git would leave behind. */
async function stagedAside(repo: Repo, files: ChangedFile[]): Promise<string[]> {
  if (!isPartialCommit(repo) || !statIfPresent(`${repo.root}/${RECORDS_DIR}`)) return [];
  const committed = new Set(pathsOf(files));
  return sourcesOf(await stagedFiles(withRealIndex(repo))).filter((path) => committed.has(path));
}

function sourcesOf(recordFiles: ChangedFile[]): string[] {
  return [...new Set(pathsOf(recordFiles).flatMap((path) => sourceOf(path) ?? []))];
}

function reasonForNothing(staged: ChangedFile[], eligible: ChangedFile[], sessions: number): string {
  if (staged.length === 0) return "no source file is staged";
  if (eligible.length === 0) return `every changed file is generated, a link, or listed in ${IGNORE_FILE}`;
  if (sessions === 0) return "no recent agent session was found";
  return `none of the changed lines was written by ${counted(sessions, "recent session")}`;
}
