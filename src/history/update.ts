// Brings the index up to date. It is loaded only when there is something to do.
import { ancestorsOf, difference } from "../git/ancestry.ts";
import type { Repo } from "../git/repo.ts";
import { takeLock } from "../support/lock.ts";
import { History } from "./history.ts";
import { indexCommits } from "./index-commits.ts";
import { readSummaries } from "./models/summaries.ts";
import { SegmentBuilder } from "./store/builder.ts";
import { IndexFolder, reasonNotWritable } from "./store/index-folder.ts";
import { liveIn, runsOf } from "./store/manifest.ts";

export interface Target {
  head: string;
  /** Changes with the summaries; empty when there are none. */
  summaries: string;
}

export interface Watcher {
  onProgress?(done: number, total: number): void;
  onNote?(message: string): void;
}

const MOST_VIEWS = 16;
const LONG_RUN = 2000;
const NEWEST_NODE_TRIED = 24;
/** Larger segments are left alone, so that no query waits long for a merge. */
const LARGEST_MERGE = 150_000;

/** `open` is called while no other process can change the files. */
export async function update(
  repo: Repo,
  target: Target,
  options: Watcher & { rebuild?: boolean },
  open: (folder: IndexFolder) => History,
): Promise<History> {
  let unsaved: string | undefined;
  const waiting = (): void => options.onNote?.("waiting for another git-why to finish indexing");
  const release = await takeLock(`${new IndexFolder(repo, true).path}.lock`, waiting).catch((error: unknown) => {
    unsaved = reasonNotWritable(error);
  });
  const folder = Object.assign(new IndexFolder(repo, options.rebuild), { unsaved });
  try {
    await addView(repo, folder, target.head, options);
    await addSummaries(repo, folder, target);
    folder.save();
    if (folder.unsaved)
      options.onNote?.(`the index cannot be saved (${folder.unsaved}), so this work is done each time`);
    return open(folder);
  } catch (error) {
    folder.close();
    throw error;
  } finally {
    release?.();
  }
}

async function addView(repo: Repo, folder: IndexFolder, head: string, watcher: Watcher): Promise<void> {
  const { manifest } = folder;
  if (manifest.views.some((view) => view.head === head)) return;
  const known = new History(repo, head, folder.segments(), new Uint8Array());
  const [latest] = manifest.views;
  const step = latest && (await difference(repo, latest.head, head));
  const gained = step?.gained ?? (await ancestorsOf(repo, head));
  const numbers = known.numbersOf(gained);
  const fresh = gained.filter((_, at) => numbers[at] === undefined);
  const live = liveIn(step && latest, known.count + fresh.length).fill(1, known.count);
  for (const commit of known.numbersOf(step?.lost ?? [])) if (commit !== undefined) live[commit] = 0;
  for (const commit of numbers) if (commit !== undefined) live[commit] = 1;

  const waiting = new Set(manifest.summaries?.waiting);
  if (fresh.some((hash) => waiting.has(hash))) manifest.summaries &&= { ...manifest.summaries, stamp: "outdated" };
  let done = 0;
  const onCommit = (): void => watcher.onProgress?.(++done, fresh.length);
  await withSmallHeap(fresh.length > LONG_RUN, async () => {
    for await (const builder of indexCommits(new History(repo, head, known.segments, live), fresh, onCommit)) {
      manifest.segments.push(stored(folder, builder));
      if (done < fresh.length) folder.save();
    }
  });
  mergeSmallSegments(folder);
  manifest.views = [{ head, runs: runsOf(live) }, ...manifest.views].slice(0, MOST_VIEWS);
}

/** Left alone, V8 lets garbage grow to three times what is in use. It complains of flags that it does not know. */
async function withSmallHeap(wanted: boolean, work: () => Promise<void>): Promise<void> {
  if (!wanted || Number.parseInt(process.versions.node, 10) > NEWEST_NODE_TRIED) return work();
  const { setFlagsFromString } = process.getBuiltinModule("node:v8");
  setFlagsFromString("--heap-growing-percent=40");
  await work().finally(() => setFlagsFromString("--heap-growing-percent=0"));
}

/** Like a binary counter: few segments at any time, and each commit is copied only a few times. */
function mergeSmallSegments(folder: IndexFolder): void {
  const { segments } = folder.manifest;
  let from = segments.length - 1;
  for (let size = segments[from]?.postings ?? 0; from > 0; from--) {
    const before = segments[from - 1]?.postings ?? 0;
    if (before > size * 2 + 1000 || before + size > LARGEST_MERGE) break;
    size += before;
  }
  if (from >= segments.length - 1) return;
  const builder = new SegmentBuilder(0);
  for (const { file } of segments.splice(from)) builder.addSegment(folder.segment(file));
  segments.push(stored(folder, builder));
}

function stored(folder: IndexFolder, builder: SegmentBuilder): IndexFolder["manifest"]["segments"][number] {
  return { file: folder.add(builder.encode()), commits: builder.commitCount, postings: builder.postingCount };
}

async function addSummaries(repo: Repo, folder: IndexFolder, { head, summaries: stamp }: Target): Promise<void> {
  const { manifest } = folder;
  if ((manifest.summaries?.stamp ?? "") === stamp) return;
  manifest.summaries = undefined;
  if (stamp === "") return;
  const summaries = await readSummaries(repo);
  const numbers = new History(repo, head, folder.segments(), new Uint8Array()).numbersOf(
    summaries.map((it) => it.commit),
  );
  const builder = new SegmentBuilder(0);
  for (const [at, { text, model, part }] of summaries.entries()) {
    const commit = numbers[at];
    const doc = { kind: "summary" as const, title: text, text: "", path: part, model };
    if (commit !== undefined) builder.addDoc({ doc, fields: { title: [text] } }, commit, commit);
  }
  const waiting = summaries.flatMap(({ commit }, at) => (numbers[at] === undefined ? commit : []));
  manifest.summaries = { file: folder.add(builder.encode()), stamp, waiting };
}
