import { type BlamedLine, type BlameOptions, gitBlame, type Origin } from "../git/blame.ts";
import { objectIds } from "../git/objects.ts";
import { readPatches } from "../git/patches.ts";
import type { Repo } from "../git/repo.ts";
import { anchoredHashes, lineHash, parseAnchors } from "../record/anchors.ts";
import { arrivalsIn, headKey } from "../record/arrivals.ts";
import type { Entry } from "../record/entry.ts";
import { fragmentFolder, recordFile } from "../record/paths.ts";
import { type FileDamage, readRecords } from "../record/store.ts";
import { groupBy } from "../support/collections.ts";
import { alignEntries } from "./align.ts";

export interface ExplainedLine extends BlamedLine {
  entry?: Entry;
}

export interface Blame {
  lines: ExplainedLine[];
  damage: FileDamage[];
}

/** `git blame`, with the entry that explains each line. */
export async function blameFile(repo: Repo, path: string, options: BlameOptions = {}): Promise<Blame> {
  const lines: ExplainedLine[] = await gitBlame(repo, path, options);
  const byOrigin = groupBy(
    lines.filter(({ origin }) => origin.commit),
    ({ origin }) => origin,
  );
  // A rename made without the hooks leaves the records under the old name.
  const names = [...new Set([path, ...[...byOrigin.keys()].map((origin) => origin.path)])];
  const records = await readRecords(repo, names, options.revision);
  // A backfill gives a commit its entries only later.
  const present = options.revision ? (await readRecords(repo, names)).entries : [];
  const later = present.filter(({ entry }) => entry.attributes.commit);
  const entries = [...new Map([...later, ...records.entries].map(({ entry }) => [entry.id, entry])).values()];
  if (entries.length > 0) {
    await explainByBlob(repo, byOrigin, entries);
    await explainByContent(repo, byOrigin, entries);
  }
  return { lines, damage: records.damage };
}

/** Where a commit has the very version of the file that an entry saw, the entry's line numbers hold. */
async function explainByBlob(repo: Repo, byOrigin: Map<Origin, ExplainedLine[]>, entries: Entry[]): Promise<void> {
  const byBlob = groupBy(entries, ({ attributes }) => attributes.blob);
  const blobs = await objectIds(
    repo,
    [...byOrigin.keys()].map(({ commit, path }) => `${commit}:${path}`),
  );
  for (const [at, lines] of [...byOrigin.values()].entries()) {
    const byNumber = new Map(lines.map((line) => [line.originLine, line]));
    for (const entry of agentsFirst(byBlob.get(blobs[at]?.slice(0, 12) ?? "") ?? [])) {
      for (const { start, hashes } of parseAnchors(entry.attributes.lines)) {
        for (let offset = 0; offset < hashes.length; offset++) {
          const line = byNumber.get(start + offset);
          if (line) line.entry ??= entry;
        }
      }
    }
  }
}

/** For the lines still open, the entries that belong to their commit are matched by what the lines say. */
async function explainByContent(repo: Repo, byOrigin: Map<Origin, ExplainedLine[]>, entries: Entry[]): Promise<void> {
  const open = [...byOrigin].filter(([, lines]) => lines.some(({ entry }) => !entry));
  const sources = [...new Set(open.flatMap(([{ path, previousPath }]) => [path, previousPath ?? path]))];
  const recordPaths = sources.flatMap((source) => [recordFile(source), fragmentFolder(source)]);
  const hashesOf = (origins: typeof open): string[] => origins.map(([{ commit }]) => commit ?? "");
  const recordPatches = await readPatches(repo, hashesOf(open), recordPaths);
  const byKey = groupBy(entries, ({ attributes }) => headKey(attributes));
  const byAuthorTime = groupBy(entries, ({ attributes }) => attributes.authored && Date.parse(attributes.authored));
  const candidatesOf = ({ commit, authorTime }: Origin): Entry[] => {
    const arrived = arrivalsIn(recordPatches.get(commit ?? "") ?? []).map(({ attributes }) => headKey(attributes));
    const own = new Set([...arrived.flatMap((key) => byKey.get(key) ?? []), ...(byAuthorTime.get(authorTime) ?? [])]);
    return own.size === 0 ? [] : entries.filter((entry) => own.has(entry));
  };
  const candidates = new Map(open.map(([origin]) => [origin, candidatesOf(origin)]));
  const hopeful = open.filter(([origin, lines]) => mayExplainMore(candidates.get(origin) ?? [], lines));
  const sourcePatches = await readPatches(repo, hashesOf(hopeful), sources);
  for (const [origin, lines] of hopeful) {
    const own = candidates.get(origin) ?? [];
    const added = sourcePatches.get(origin.commit ?? "")?.find(({ path }) => path === origin.path)?.added ?? [];
    const layers = [own.filter((entry) => !isStated(entry)), own.filter(isStated)].map((some) =>
      alignEntries(added, some),
    );
    const unanchored = own.find(isUnanchored);
    for (const line of lines)
      line.entry ??= layers[0]?.get(line.originLine) ?? layers[1]?.get(line.originLine) ?? unanchored;
  }
}

function mayExplainMore(entries: Entry[], lines: ExplainedLine[]): boolean {
  if (entries.length === 0) return false;
  const anchored = anchoredHashes(entries);
  return entries.some(isUnanchored) || lines.some(({ entry, text }) => !entry && anchored.has(lineHash(text)));
}

/** The original format does not say which lines, so it speaks for all that its commit changed. */
function isUnanchored({ attributes }: Entry): boolean {
  return attributes.spec === undefined && attributes.lines === undefined;
}

/** A person's reason covers all that was staged, so it yields to a session that wrote the line. */
function isStated({ attributes }: Entry): boolean {
  return attributes.evidence === "stated";
}

function agentsFirst(entries: Entry[]): Entry[] {
  return entries.toSorted((a, b) => Number(isStated(a)) - Number(isStated(b)));
}
