import { isPartialClone } from "../git/ancestry.ts";
import { streamCommits } from "../git/commit-stream.ts";
import { objectIds, readObjects } from "../git/objects.ts";
import { readPatches } from "../git/patches.ts";
import type { Repo } from "../git/repo.ts";
import { arrivalsIn, headKey } from "../record/arrivals.ts";
import { isUnderRecords, RECORDS_DIR } from "../record/paths.ts";
import { planNamedBy } from "../record/plan/places.ts";
import { type FiledEntry, parseFiles } from "../record/store.ts";
import { groupBy } from "../support/collections.ts";
import { categoryOf } from "./categories.ts";
import { commitDrafts, entryDraft } from "./drafts.ts";
import type { History } from "./history.ts";
import { SegmentBuilder } from "./store/builder.ts";
import { NONE } from "./store/layout.ts";
import { Names } from "./store/names.ts";

/** These bound the memory in use, and the work that a kill can lose. */
const MOST_POSTINGS = 1_000_000;
const MOST_COMMITS = 10_000;
const LONGEST_MS = 15_000;
const RECORD_COMMITS_AT_ONCE = 100;

/** Reads `hashes`, parents first, into the segments that come after those of `known`. */
export async function* indexCommits(
  known: History,
  hashes: readonly string[],
  onCommit: () => void,
): AsyncGenerator<SegmentBuilder> {
  const { repo } = known;
  const numbers = new Numbering(known, hashes);
  const [authors, names] = [new Names([...known.authors]), new Names([...known.files])];
  let [builder, began, carriers] = [new SegmentBuilder(known.count, authors, names), Date.now(), [] as string[]];
  let count = known.count;
  let hasRecords: boolean | undefined;
  for await (const commit of streamCommits(repo, hashes, !isPartialClone(repo))) {
    const category = categoryOf(commit);
    const { hash, parents, author, email, date } = commit;
    const time = Math.min(Math.max(Date.parse(date) / 1000 || 0, 0), NONE);
    const files = commit.files.filter(({ path }) => !isUnderRecords(path));
    const parent = numbers.of(parents[0]) ?? NONE;
    builder.addCommit(
      { hash, time, author: `${author} <${email}>`, category, parent, files },
      commitDrafts(commit, category),
    );
    const plans = commit.files.flatMap(({ path }) => planNamedBy(path) ?? []);
    if (plans.length > 0)
      for (const draft of await (await import("./plan-drafts.ts")).planDrafts(repo, hash, plans))
        builder.addDoc(draft, count, count);
    numbers.noteTime(time, count++);
    // Whoever resolves a conflict can add entries to a merge.
    if (category === "merge") hasRecords ??= (await objectIds(repo, [`${known.head}:${RECORDS_DIR}`]))[0] !== undefined;
    if (files.length < commit.files.length || (category === "merge" && hasRecords)) carriers.push(hash);
    onCommit();
    const isFull =
      builder.postingCount > MOST_POSTINGS || builder.commitCount >= MOST_COMMITS || Date.now() - began > LONGEST_MS;
    const isLast = count === known.count + hashes.length;
    if (isFull || isLast || carriers.length >= RECORD_COMMITS_AT_ONCE) {
      for (const { carrier, path, entry } of await entriesAddedBy(repo, carriers)) {
        const own = numbers.of(carrier) ?? NONE;
        builder.addDoc(entryDraft(entry, path), (await numbers.namedBy(entry.attributes, path, own)) ?? own, own);
      }
      carriers = [];
    }
    if (!isFull && !isLast) continue;
    yield builder;
    [builder, began] = [new SegmentBuilder(count, authors, names), Date.now()];
  }
}

/** The numbers of the commits that are indexed, and of those about to be. */
class Numbering {
  private readonly fresh: Map<string, number>;
  private readonly times: Uint32Array;

  constructor(
    private readonly known: History,
    private readonly hashes: readonly string[],
  ) {
    this.times = new Uint32Array(known.count + hashes.length);
    this.times.set(known.column("time"));
    this.fresh = new Map(hashes.map((hash, at) => [hash, known.count + at]));
  }

  of(hash: string | undefined): number | undefined {
    return hash === undefined ? undefined : (this.fresh.get(hash) ?? this.known.numbersOf([hash])[0]);
  }

  noteTime(time: number, commit: number): void {
    this.times[commit] = time;
  }

  /** The commit that a backfilled entry names. After a rebase, its author time still tells which it is. */
  async namedBy(
    { commit, authored = "" }: Record<string, string>,
    path: string,
    carrier: number,
  ): Promise<number | undefined> {
    if (!commit) return undefined;
    const { known, times, hashes } = this;
    const named = this.of(commit);
    if (named !== undefined && known.live[named]) return named;
    const time = Date.parse(authored) / 1000;
    const twins: number[] = [];
    for (let at = times.indexOf(time); at >= 0 && at < carrier; at = times.indexOf(time, at + 1)) {
      if (known.live[at]) twins.push(at);
    }
    if (twins.length < 2) return twins[0];
    // An agent or a script makes several commits in one second.
    const hashOf = (twin: number): string => hashes[twin - known.count] ?? known.hashOf(twin);
    const patches = await readPatches(known.repo, twins.map(hashOf), [path]);
    return twins.find((twin) => patches.get(hashOf(twin))?.length);
  }
}

async function entriesAddedBy(repo: Repo, hashes: string[]): Promise<(FiledEntry & { carrier: string })[]> {
  const patches = await readPatches(repo, hashes, [RECORDS_DIR]);
  const files = [...patches].flatMap(([carrier, own]) =>
    [...groupBy(arrivalsIn(own), ({ file }) => file)].map(([file, heads]) => ({ carrier, file, heads })),
  );
  const blobs = await readObjects(
    repo,
    files.map(({ carrier, file }) => `${carrier}:${file}`),
  );
  return files.flatMap(({ carrier, file, heads }, at) => {
    const keys = new Set(heads.map(({ attributes }) => headKey(attributes)));
    const { entries } = parseFiles([{ file, content: blobs[at]?.content ?? Buffer.alloc(0) }]);
    return entries.filter(({ entry }) => keys.has(headKey(entry.attributes))).map((filed) => ({ ...filed, carrier }));
  });
}
