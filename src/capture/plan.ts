import { loadSettings, type MessageStyle, type Settings } from "../config/settings.ts";
import { type ChangedFile, pathsOf } from "../git/diff.ts";
import type { Repo } from "../git/repo.ts";
import { anchoredHashes, lineHash } from "../record/anchors.ts";
import type { Entry } from "../record/entry.ts";
import type { Trailers } from "../record/trailers.ts";
import { UserError } from "../support/errors.ts";
import { counted } from "../support/text.ts";
import { Distiller } from "./distil/distiller.ts";
import { agentEntry, isEntryOf } from "./entries.ts";
import { Evidence, type StagedText } from "./evidence.ts";
import { findExclusions, IGNORE_FILE, saysItIsGenerated } from "./exclusions.ts";
import type { Attribution } from "./match/attribute.ts";
import { withUnseenMoves } from "./match/moves.ts";
import { type RecordWrite, StagedRecords } from "./records.ts";
import { createRedactor } from "./redact/redactor.ts";
import { currentTime } from "./request.ts";
import { committingAgent, type FoundSession } from "./sessions/find.ts";
import { readDiffs, readStaged, type StagedChange } from "./staged.ts";
import { commitTrailers } from "./trailers.ts";
import { transcriptWrites } from "./transcript.ts";

/** All that capture would do, as plain data. */
export interface CapturePlan {
  change: StagedChange;
  /** The new entries, by source file. */
  entries: { path: string; entry: Entry }[];
  trailers: Trailers;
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
  const evidence = await Evidence.find(repo, change, eligible);
  plan.sessions = evidence.found;
  plan.summary = reasonForNothing(staged, eligible, evidence.found.length);
  const renames = selectFiles(change.sinceHead, options.paths).filter(({ oldPath }) => oldPath !== undefined);
  const withdrawn = withdrawnFiles(change);
  const hopeful =
    evidence.found.length > 0 && (!evidence.isLarge || (await evidence.load((await settingsAhead).prompts)).length > 0);
  if (!hopeful && renames.length === 0 && !change.amend) return { ...plan, warnings: evidence.warnings };

  const settings = await settingsAhead;
  const readText = async (files: ChangedFile[]): Promise<StagedText> => {
    const [diffs, records] = await Promise.all([
      readDiffs(repo, change, hopeful ? evidence.comparable : []),
      StagedRecords.read(repo, change, pathsOf([...files, ...renames, ...withdrawn])),
    ]);
    for (const { path, oldPath = path } of renames) records.move(oldPath, path);
    for (const { path } of withdrawn) records.remove(path, records.uncommitted(path));
    const isHandWritten = (path: string): boolean =>
      wanted.has(path) || !saysItIsGenerated(diffs.get(path)?.after ?? []);
    return { diffs, records, files: files.filter(({ path }) => isHandWritten(path)) };
  };
  const text = ahead(readText(hopeful ? eligible : []));
  const credited = hopeful ? await evidence.attribute(settings.prompts, text) : [];
  const { records } = await text;
  const { attributions, moves } = withUnseenMoves(credited, evidence.request.roots[0] ?? "");
  for (const [from, to] of moves) records.move(from, to);

  // What a merge brings in was moved and deleted elsewhere; only lines written to resolve it are new.
  const own = attributions.filter(({ added }) => change.broughtIn.length === 0 || added.length > 0);
  const distiller = own.length > 0 ? await distillerFor(repo, change, settings, own, options.subject) : undefined;
  if (distiller) plan.entries = addEntries(records, own, distiller, settings);
  plan.trailers = commitTrailers(committingAgent(evidence.request)?.tool, change, settings, own, distiller?.summary());
  plan.message = settings.message;
  plan.writes = records.writes();
  if (distiller && settings.transcripts) plan.writes.push(...(await transcriptWrites(repo, own, distiller)));
  plan.warnings = evidence.warnings;
  if (own.length > 0) plan.summary = `${counted(own.length, "entry", "entries")} for the staged changes`;
  return plan;
}

/** Git works on it while sessions are read. If it fails, that counts only where it is awaited. */
function ahead<T>(answer: Promise<T>): Promise<T> {
  answer.catch(() => undefined);
  return answer;
}

export function emptyPlan(change: StagedChange): CapturePlan {
  return { change, entries: [], trailers: {}, writes: [], sessions: [], summary: "", warnings: [] };
}

export function selectFiles(files: ChangedFile[], paths: readonly string[] = []): ChangedFile[] {
  const selects = (path: string, file: string): boolean => path === "" || `${file}/`.startsWith(`${path}/`);
  return paths.length === 0 ? files : files.filter((file) => paths.some((path) => selects(path, file.path)));
}

async function distillerFor(
  repo: Repo,
  change: StagedChange,
  settings: Settings,
  attributions: Attribution[],
  subject: string | undefined,
): Promise<Distiller> {
  const redact = await createRedactor(repo, settings, pathsOf(change.files));
  const times = { now: currentTime(repo.env), base: change.base.time };
  return new Distiller(attributions, redact, settings.prompts, times, subject);
}

/** Adds an entry for each attribution that the staged records do not hold yet. */
function addEntries(
  records: StagedRecords,
  attributions: Attribution[],
  distiller: Distiller,
  settings: Settings,
): CapturePlan["entries"] {
  const added: CapturePlan["entries"] = [];
  for (const attribution of attributions.toReversed()) {
    const { file, diff, session, turn } = attribution;
    const earlier = records.uncommitted(file.path).filter((entry) => isEntryOf(entry, session, turn));
    const anchored = anchoredHashes(earlier);
    const isAnchored = (at: number): boolean => anchored.has(lineHash(diff?.after[at] ?? ""));
    if (earlier.length > 0 && attribution.added.every(isAnchored)) continue;
    const entry = agentEntry(attribution, distiller.account(attribution), settings);
    if (records.knows(file.path, entry)) continue;
    records.remove(file.path, earlier);
    records.add(file.path, [entry], settings.layout);
    added.push({ path: file.path, entry });
  }
  return added.reverse();
}

/** Files that an amend takes back out of the commit, whose entries must go with them. */
function withdrawnFiles({ sinceHead, files }: StagedChange): ChangedFile[] {
  const remaining = new Set(files.map(({ path }) => path));
  return sinceHead.filter(({ path }) => !remaining.has(path));
}

function reasonForNothing(staged: ChangedFile[], eligible: ChangedFile[], sessions: number): string {
  if (staged.length === 0) return "no source file is changed";
  if (eligible.length === 0) return `every changed file is generated, a link, or listed in ${IGNORE_FILE}`;
  if (sessions === 0) return "no recent agent session was found";
  return `none of the changed lines was written by ${counted(sessions, "recent session")}`;
}
