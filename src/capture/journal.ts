import { appendFileSync, mkdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { cacheDir, type Repo } from "../git/repo.ts";
import { readIfPresent, replaceFile } from "../support/files.ts";

/** What the pre-commit hook did once. The commit had no hash yet, so its parent and author time stand for it. */
export interface JournalNote {
  /** Milliseconds since the epoch. */
  authorTime: number;
  /** Empty for a first commit; absent when the hook ended before it asked. */
  parent?: string;
  recorded: boolean;
  /** In words fit for the user, such as "no agent session wrote the staged lines". */
  summary: string;
}

const LARGEST_BYTES = 512 * 1024;

export function addToJournal(repo: Repo, note: JournalNote): void {
  const file = journalFile(repo);
  try {
    mkdirSync(cacheDir(repo), { recursive: true });
    appendFileSync(file, `${JSON.stringify(note)}\n`);
    if (statSync(file).size > LARGEST_BYTES) {
      const lines = readLines(repo);
      replaceFile(file, lines.slice(lines.length / 2).join("\n"));
    }
  } catch {
    // The journal only serves `git why doctor`, and is not worth a warning in a commit.
  }
}

/** The last note about a commit, or `undefined` when the hook did not run for it here. */
export function journalNoteFor(repo: Repo, commit: { authorTime: number; parents: string[] }): JournalNote | undefined {
  const parent = commit.parents[0] ?? "";
  return readLines(repo)
    .flatMap(parseNote)
    .findLast((note) => note.authorTime === commit.authorTime && (note.parent ?? parent) === parent);
}

function journalFile(repo: Repo): string {
  return join(cacheDir(repo), "log");
}

function readLines(repo: Repo): string[] {
  return readIfPresent(journalFile(repo))?.toString().split("\n") ?? [];
}

function parseNote(line: string): JournalNote[] {
  try {
    const { authorTime, parent, recorded, summary } = JSON.parse(line);
    if (typeof authorTime !== "number" || typeof summary !== "string") return [];
    return [
      { authorTime, parent: typeof parent === "string" ? parent : undefined, recorded: recorded === true, summary },
    ];
  } catch {
    return [];
  }
}
