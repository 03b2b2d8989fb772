import { type Commit, commitsChanging, laterName, readCommits } from "../git/history.ts";
import { objectIds, resolveCommit } from "../git/objects.ts";
import type { Repo } from "../git/repo.ts";
import { parseAnchors } from "../record/anchors.ts";
import { EntryLocator, headKey } from "../record/arrivals.ts";
import { type Entry, timeOf, turnKey } from "../record/entry.ts";
import { plainText, withoutQuoteMarks } from "../record/markdown.ts";
import { RECORDS_DIR } from "../record/paths.ts";
import { type FiledEntry, filesInWorkTree, readRecords } from "../record/store.ts";
import { pieceOf, transcriptFolder, turnStamp } from "../record/transcripts.ts";
import { groupBy } from "../support/collections.ts";
import { UserError } from "../support/errors.ts";
import { decodeText } from "../support/text.ts";
import { blameFile } from "./blame.ts";

export interface Trace {
  session: string;
  tool: string;
  /** Where its conversation is kept, if it is. */
  transcript: string | null;
  /** Oldest first. */
  turns: TracedTurn[];
}

export interface TracedTurn {
  date: string;
  /** Null where prompts were not stored. */
  prompt: string | null;
  files: TracedFile[];
}

export interface TracedFile {
  path: string;
  entry: string;
  title: string;
  /** Null while the entry is not committed. */
  commit: string | null;
  subject: string | null;
  /** How many lines it wrote, and the numbers at HEAD of those that still stand. */
  written: number;
  standing: number[];
}

/** Blame in reverse: what a session, or the turn behind one entry, left in the repository. */
export async function trace(repo: Repo, id: string): Promise<Trace> {
  const { entries, isOneTurn } = choose((await readRecords(repo, "all")).entries, id);
  const { session = "", tool = "" } = entries[0]?.entry.attributes ?? {};
  const [commits, standing] = [await commitsOf(repo, entries), await standingLines(repo, entries)];
  const byTurn = groupBy(
    entries.toSorted((a, b) => timeOf(a.entry) - timeOf(b.entry)),
    ({ entry }) => entry.attributes.date ?? "",
  );
  const turns = [...byTurn].map(([date, own]): TracedTurn => {
    const files = own.map(({ path, entry }) => {
      const { commit = null, subject = null } = commits.get(headKey(entry.attributes)) ?? {};
      const written = parseAnchors(entry.attributes.lines).reduce((sum, { hashes }) => sum + hashes.length, 0);
      return {
        path,
        entry: entry.id,
        title: entry.title,
        commit,
        subject,
        written,
        standing: standing.get(entry.id) ?? [],
      };
    });
    return { date, prompt: own.map(({ entry }) => promptOf(entry)).find(Boolean) ?? null, files };
  });
  const folder = transcriptFolder(tool, session);
  const told = transcriptTurns(repo, folder);
  const known = new Set(turns.map(({ date }) => turnStamp(date)));
  const others = isOneTurn ? [] : told.filter(({ date }) => !known.has(turnStamp(date)));
  const all = [...turns, ...others].sort((a, b) => Date.parse(a.date) - Date.parse(b.date));
  return { session, tool, transcript: told.length > 0 ? folder : null, turns: all };
}

function choose(all: FiledEntry[], id: string): { entries: FiledEntry[]; isOneTurn: boolean } {
  const sessionOf = ({ entry }: FiledEntry): string => entry.attributes.session ?? "";
  const exact = all.filter((filed) => sessionOf(filed) === id);
  const starting = id.length < 4 ? [] : all.filter((filed) => sessionOf(filed).startsWith(id));
  const named = id.length < 4 ? [] : all.filter(({ entry }) => entry.id.startsWith(id));
  if (exact.length > 0) return { entries: exact, isOneTurn: false };
  if (new Set(starting.map(sessionOf)).size + named.length > 1) {
    throw new UserError(`more than one session or entry starts with '${id}'`, { hint: "give more of its id" });
  }
  const [one] = named;
  if (one) return { entries: all.filter(({ entry }) => turnKey(entry) === turnKey(one.entry)), isOneTurn: true };
  if (starting.length > 0) return { entries: starting, isOneTurn: false };
  throw new UserError(`no session or entry '${id}' is on record`, { hint: "'git why show FILE' prints both ids" });
}

async function commitsOf(repo: Repo, entries: FiledEntry[]): Promise<Map<string, Commit>> {
  const session = entries[0]?.entry.attributes.session ?? "";
  const adding = await commitsChanging(repo, `session="${session.replace(/[^\w-]/g, ".+")}"`, RECORDS_DIR);
  const locator = await EntryLocator.open(repo);
  const named = locator
    .namedCommits(({ attributes }) => attributes.session === session)
    .filter((hash) => /^[0-9a-f]{40,}$/.test(hash));
  const present = (
    await objectIds(
      repo,
      named.map((hash) => `${hash}^{commit}`),
    )
  ).flatMap((hash) => hash ?? []);
  const hashes = [...new Set([...adding, ...present])];
  const [commits, heads] = [await readCommits(repo, hashes), await locator.entriesOf(hashes)];
  return new Map(
    commits.flatMap((commit, at) => (heads[at] ?? []).map(({ attributes }) => [headKey(attributes), commit] as const)),
  );
}

async function standingLines(repo: Repo, entries: FiledEntry[]): Promise<Map<string, number[]>> {
  const revision = await resolveCommit(repo, "HEAD");
  const paths = [...new Set(entries.map(({ path }) => path))];
  const blobs = await objectIds(
    repo,
    paths.map((path) => `HEAD:${path}`),
  );
  const standing = new Map<string, number[]>();
  for (const [at, recorded] of revision ? paths.entries() : []) {
    // A rename made without the hooks leaves the records under the old name.
    const path = blobs[at] ? recorded : await laterName(repo, recorded);
    if (!path) continue;
    const { lines } = await blameFile(repo, path, { revision });
    for (const [entry, own] of groupBy(lines, ({ entry }) => entry?.id))
      if (entry)
        standing.set(
          entry,
          own.map(({ line }) => line),
        );
  }
  return standing;
}

function transcriptTurns(repo: Repo, folder: string): TracedTurn[] {
  return filesInWorkTree(repo, [folder]).flatMap((stored) => {
    const text = "content" in stored && pieceOf(stored.file)?.from === 0 ? decodeText(stored.content) : "";
    const date = /^## (\S+)/.exec(text)?.[1];
    const prompt = /^### Prompt\n\n((?:>.*\n)+)/m.exec(text)?.[1];
    return date ? [{ date, prompt: prompt ? unquoted(prompt) : null, files: [] }] : [];
  });
}

function promptOf({ sections }: Entry): string {
  return unquoted(sections.find(({ name }) => name === "Prompt")?.markdown ?? "");
}

function unquoted(markdown: string): string {
  return plainText(withoutQuoteMarks(markdown)).trim();
}
