// Summaries are paid for, so they are kept beside the index and outlast its rebuilding.
import { join } from "node:path";
import { readNotes, writeNotes } from "../../git/notes.ts";
import { objectIds } from "../../git/objects.ts";
import { cacheDir, type Repo } from "../../git/repo.ts";
import { groupBy } from "../../support/collections.ts";
import { readIfPresent, statIfPresent } from "../../support/files.ts";
import { appendJsonLines, parseJsonLines } from "../../support/json-lines.ts";
import { oneLine } from "../../support/text.ts";

export const NOTES_REF = "refs/notes/why";
export const LONGEST_SUMMARY = 400;

/** One sentence that a model wrote. A cluster's is on its last commit. */
export interface Summary {
  commit: string;
  /** A module of a mega commit. */
  part?: string;
  model: string;
  text: string;
}

const fileOf = (repo: Repo): string => join(cacheDir(repo), "summaries");

function summaryKey({ commit, part = "" }: { commit: string; part?: string }): string {
  return `${commit} ${part}`;
}

/** Changes whenever the summaries do. `notes` is the commit of the notes ref. */
export function summariesStamp(repo: Repo, notes: string | undefined): string {
  const stats = statIfPresent(fileOf(repo));
  return [notes, stats?.size, stats?.mtimeMs].filter(Boolean).join(" ");
}

/** This clone's own, and those that teammates shared. */
export async function readSummaries(repo: Repo): Promise<Summary[]> {
  const shared = [...(await sharedNotes(repo))].flatMap(([commit, note]) => summariesIn(note, commit));
  return [...new Map([...shared, ...ownSummaries(repo)].map((it) => [summaryKey(it), it])).values()];
}

export function keepSummary(repo: Repo, summary: Summary): void {
  appendJsonLines(fileOf(repo), [summary]);
}

/** Adds this clone's summaries of the commits that `isWanted` to the notes. Gives how many were new there. */
export async function shareSummaries(repo: Repo, isWanted: (commit: string) => boolean): Promise<number> {
  const notes = await sharedNotes(repo);
  const changed = new Map<string, string>();
  let count = 0;
  for (const [commit, own] of groupBy(ownSummaries(repo), (it) => it.commit)) {
    const note = notes.get(commit)?.trimEnd() ?? "";
    const present = new Set(summariesIn(note, commit).map(summaryKey));
    const added = isWanted(commit) ? own.filter((it) => !present.has(summaryKey(it))) : [];
    // One line each, so that git's cat_sort_uniq merges two people's notes.
    const lines = added.map(({ text, part, model }) => JSON.stringify({ summary: text, part, model }));
    if (added.length > 0) changed.set(commit, `${[note, ...lines].filter(Boolean).join("\n")}\n`);
    count += added.length;
  }
  await writeNotes(repo, NOTES_REF, changed, "Add model-written summaries");
  return count;
}

async function sharedNotes(repo: Repo): Promise<Map<string, string>> {
  return (await objectIds(repo, [NOTES_REF]))[0] ? readNotes(repo, NOTES_REF) : new Map();
}

function ownSummaries(repo: Repo): Summary[] {
  return parseJsonLines(readIfPresent(fileOf(repo))?.toString() ?? "").flatMap(validated);
}

function summariesIn(note: string, commit: string): Summary[] {
  return parseJsonLines(note).flatMap((line) => validated({ ...line, commit, text: line.summary }));
}

function validated({ commit, part, model, text }: Record<string, unknown>): Summary[] {
  if (typeof commit !== "string" || typeof model !== "string" || typeof text !== "string") return [];
  if (!/^[0-9a-f]+$/.test(commit) || (part !== undefined && typeof part !== "string")) return [];
  return [{ commit, part, model: oneLine(model).slice(0, 100), text: oneLine(text).slice(0, LONGEST_SUMMARY) }];
}
