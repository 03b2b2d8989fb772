import { readObjects } from "../git/objects.ts";
import type { Repo } from "../git/repo.ts";
import { anchoredHashes, lineHash } from "../record/anchors.ts";
import type { Entry } from "../record/entry.ts";
import { decodeText } from "../support/text.ts";
import { weightOf } from "./match/lines.ts";
import type { StagedRecords } from "./records.ts";
import type { StagedChange } from "./staged.ts";

/**
 * A reset or an amend leaves entries staged whose lines may since have been dropped. Those go, but only
 * if the session is at hand to give them again, or the amend itself drops the lines.
 */
export async function removeStale(
  repo: Repo,
  change: StagedChange,
  records: StagedRecords,
  sources: readonly string[],
  sessions: readonly { id: string }[],
): Promise<void> {
  const atHand = new Set(sessions.map(({ id }) => id));
  const touched = new Set(change.sinceHead.map(({ path }) => path));
  const mayGo = (source: string, { id, attributes: { session = "", commit, evidence } }: Entry): boolean =>
    (change.amend ? touched.has(source) : atHand.has(session)) &&
    !commit &&
    evidence !== "stated" &&
    !records.wasCommitted(id);
  const open = sources
    .map((source) => ({ source, entries: records.uncommitted(source).filter((entry) => mayGo(source, entry)) }))
    .filter(({ entries }) => entries.length > 0);
  const blobs = await readObjects(
    repo,
    open.map(({ source }) => `:0:${source}`),
  );
  for (const [at, { source, entries }] of open.entries()) {
    const blob = blobs[at];
    const lines = blob ? decodeText(blob.content).split("\n") : [];
    const standing = new Set(lines.filter((line) => weightOf(line) > 0).map(lineHash));
    const stands = (entry: Entry): boolean => {
      if (entry.attributes.blob === blob?.id.slice(0, 12)) return true;
      const hashes = [...anchoredHashes([entry])];
      return hashes.length > 0 ? hashes.some((hash) => standing.has(hash)) : touched.has(source);
    };
    records.remove(
      source,
      entries.filter((entry) => !stands(entry)),
    );
  }
}
