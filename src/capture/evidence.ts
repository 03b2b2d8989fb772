import { lstatSync, readFileSync, type Stats } from "node:fs";
import { join } from "node:path";
import type { Session, Turn } from "../../providers/session.ts";
import { type ChangedFile, LARGEST_TEXT_MB, type TextDiff } from "../git/diff.ts";
import type { Repo } from "../git/repo.ts";
import { parseAnchors } from "../record/anchors.ts";
import { counted } from "../support/text.ts";
import { isEntryOf } from "./entries.ts";
import { Activity } from "./match/activity.ts";
import { type Attribution, attribute } from "./match/attribute.ts";
import type { Subject } from "./match/subject.ts";
import type { StagedRecords } from "./records.ts";
import { sessionRequest, TIME_LIMIT_SECONDS } from "./request.ts";
import { findSessions, loadSessions, type SessionRequest } from "./sessions/load.ts";
import type { StagedChange } from "./staged.ts";

/** The sessions that may be behind some staged files. */
export interface Evidence {
  request: SessionRequest;
  /** How many recent sessions there were, whatever they touched. */
  recent: number;
  sessions: Session[];
  activity: Activity;
  /** The staged files that are worth comparing with the sessions. */
  files: ChangedFile[];
  /** Each staged file as it is in the work tree. */
  stats: Map<string, Stats | undefined>;
  warnings: string[];
}

const MB = 1024 * 1024;
const MOST_TEXT_MB = 128;

export async function gatherEvidence(repo: Repo, change: StagedChange, files: ChangedFile[]): Promise<Evidence> {
  const stats = new Map(files.map(({ path }) => [path, statOf(join(repo.root, path))]));
  let workBegan = change.head ? change.base.time : 0;
  for (const stat of stats.values()) workBegan = Math.min(workBegan, stat?.mtimeMs ?? workBegan);
  const request = await sessionRequest(repo, workBegan);
  const { found, problems } = await findSessions(request);
  const paths = files.flatMap(({ path, oldPath }) => (oldPath ? [path, oldPath] : [path]));
  const loaded = found.length > 0 ? await loadSessions(request, found, paths) : { sessions: [], problems: [] };
  const warnings = [...problems, ...loaded.problems];
  const activity = new Activity(loaded.sessions);
  const comparable = loaded.sessions.length > 0 ? withinSizeLimits(files, stats) : [];
  const tooLarge = loaded.sessions.length > 0 ? files.filter((file) => !comparable.includes(file)) : [];
  const missed = tooLarge.filter(({ path }) => activity.editsOf([`${request.roots[0]}/${path}`]).length > 0);
  if (missed[0]) {
    const others = missed.length > 1 ? ` and ${counted(missed.length - 1, "other file")}` : "";
    warnings.push(
      `'${missed[0].path}'${others} not compared: over ${LARGEST_TEXT_MB} MB, or ${MOST_TEXT_MB} MB in all`,
    );
  }
  return { request, recent: found.length, sessions: loaded.sessions, activity, files: comparable, stats, warnings };
}

/** Attributes each file in turn, until the time is up. */
export function attributeFiles(
  evidence: Evidence,
  change: StagedChange,
  files: readonly ChangedFile[],
  diffs: Map<string, TextDiff>,
  records: StagedRecords,
): Attribution[] {
  const { request, activity, stats, warnings } = evidence;
  const attributions: Attribution[] = [];
  for (const [done, file] of files.entries()) {
    if (Date.now() > request.deadline + 1000) {
      warnings.push(`${counted(files.length - done, "file")} not compared: over ${TIME_LIMIT_SECONDS} seconds`);
      break;
    }
    const subject: Subject = {
      file,
      diff: diffs.get(file.path),
      roots: request.roots,
      baseTime: change.base.time,
      modified: stats.get(file.path)?.mtimeMs,
      readText,
      creditedBefore: creditLookup(records, file.path),
    };
    attributions.push(...attribute(subject, activity));
  }
  return attributions;
}

function creditLookup(records: StagedRecords, path: string): Subject["creditedBefore"] {
  const byTurn = new Map<Turn, Set<string> | undefined>();
  const bySession = new Map<Session, ReturnType<StagedRecords["committed"]>>();
  return (session, turn) => {
    if (!bySession.has(session)) bySession.set(session, records.committed(path, session.id));
    if (!byTurn.has(turn)) {
      const entries = bySession.get(session)?.filter((entry) => isEntryOf(entry, session, turn)) ?? [];
      const runs = entries.flatMap((entry) => parseAnchors(entry.attributes.lines));
      byTurn.set(turn, entries.length > 0 ? new Set(runs.flatMap(({ hashes }) => hashes)) : undefined);
    }
    return byTurn.get(turn);
  };
}

/** Smallest first, so that one large file costs only itself. */
function withinSizeLimits(files: ChangedFile[], stats: Evidence["stats"]): ChangedFile[] {
  const sizeOf = ({ path }: ChangedFile): number => stats.get(path)?.size ?? 0;
  let total = 0;
  return files
    .toSorted((a, b) => sizeOf(a) - sizeOf(b))
    .filter((file) => {
      total += sizeOf(file);
      return sizeOf(file) <= LARGEST_TEXT_MB * MB && total <= MOST_TEXT_MB * MB;
    });
}

/** Only ever compared with staged text, never stored. */
function readText(place: string): string | undefined {
  const stat = statOf(place);
  return stat?.isFile() && stat.size <= LARGEST_TEXT_MB * MB ? readFileSync(place, "utf8") : undefined;
}

function statOf(place: string): Stats | undefined {
  try {
    return lstatSync(place, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}
