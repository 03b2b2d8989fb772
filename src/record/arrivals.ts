import { grepFiles } from "../git/grep.ts";
import { authorTimes } from "../git/history.ts";
import { resolveCommit } from "../git/objects.ts";
import { type FilePatch, readPatches } from "../git/patches.ts";
import type { Repo } from "../git/repo.ts";
import { groupBy } from "../support/collections.ts";
import { turnKey } from "./entry.ts";
import { openingAttributes } from "./parse.ts";
import { RECORDS_DIR, sourceOf } from "./paths.ts";
import { forgottenTest } from "./store.ts";

/** An entry known by its opening line alone. */
export interface EntryHead {
  path: string;
  /** The record file that it is in. */
  file: string;
  attributes: Record<string, string>;
}

/** What tells entries apart without reading them. Those of the original format have no id. */
export function headKey(attributes: Record<string, string>): string {
  return attributes.id ?? turnKey({ attributes });
}

/** The entries that a commit's patches bring in. One that only moves, by a rename or `compact`, is not new. */
export function arrivalsIn(patches: readonly FilePatch[]): EntryHead[] {
  const headsOf = (linesOf: (patch: FilePatch) => string[]): EntryHead[] =>
    patches.flatMap((patch) => linesOf(patch).flatMap((line) => headIn(patch.path, line)));
  const moved = new Set(headsOf(({ removed }) => removed).map(({ attributes }) => headKey(attributes)));
  return headsOf(({ added }) => added.map(({ text }) => text)).filter(
    ({ attributes }) => !moved.has(headKey(attributes)),
  );
}

/** Says which entries belong to which commit: the one that they name, or else the one that added them. */
export class EntryLocator {
  private constructor(
    private readonly repo: Repo,
    private readonly named: Map<string, EntryHead[]>,
    private readonly isForgotten: (id: string) => boolean,
  ) {}

  /** Backfilled entries are those of the index. For the history of a `tip`, they are those committed there or in HEAD. */
  static async open(repo: Repo, tip?: string): Promise<EntryLocator> {
    const commits = tip ? [...new Set([tip, (await resolveCommit(repo, "HEAD")) ?? tip])] : [];
    const [lines, isForgotten] = await Promise.all([
      grepFiles(repo, ' commit="', RECORDS_DIR, commits),
      forgottenTest(repo),
    ]);
    const named = new Map<string, EntryHead[]>();
    for (const head of lines.flatMap(({ file, line }) => headIn(file, line))) {
      const { commit } = head.attributes;
      if (commit) named.set(commit, [...(named.get(commit) ?? []), head]);
    }
    for (const [commit, heads] of await rewritten(repo, named, tip))
      named.set(commit, [...(named.get(commit) ?? []), ...heads]);
    return new EntryLocator(repo, named, isForgotten);
  }

  /** The commits that backfilled entries belong to, those that a rebase made of the named ones last. */
  namedCommits(isWanted: (head: EntryHead) => boolean): string[] {
    return [...this.named].flatMap(([commit, heads]) => (heads.some(isWanted) ? commit : []));
  }

  /** The entries of each commit, in the same order. */
  async entriesOf(hashes: readonly string[]): Promise<EntryHead[][]> {
    const all = await this.everAdded(hashes);
    return all.map((heads) => heads.filter(({ attributes }) => !this.isForgotten(attributes.id ?? "")));
  }

  /** The same, with those that have been forgotten since. */
  async everAdded(hashes: readonly string[]): Promise<EntryHead[][]> {
    const patches = await readPatches(this.repo, hashes, [RECORDS_DIR]);
    return hashes.map((hash) => {
      const arrived = arrivalsIn(patches.get(hash) ?? []).filter(({ attributes }) => !attributes.commit);
      const heads = [...arrived, ...(this.named.get(hash) ?? [])];
      const once = new Map(heads.map((head) => [`${head.path} ${headKey(head.attributes)}`, head]));
      return [...once.values()];
    });
  }
}

/** A rebase gives a commit a new hash. Its author time, and that it changes the file, still tell which it is. */
async function rewritten(repo: Repo, named: Map<string, EntryHead[]>, tip?: string): Promise<[string, EntryHead[]][]> {
  const timeOf = ({ attributes }: EntryHead): number => Date.parse(attributes.authored ?? "");
  const oldest = [...named.values()].flat().reduce((time, head) => Math.min(time, timeOf(head) || time), Date.now());
  const history = named.size > 0 ? await authorTimes(repo, oldest, tip) : new Map<string, number>();
  const adrift = groupBy(
    [...named].flatMap(([commit, heads]) => (history.has(commit) ? [] : heads)),
    timeOf,
  );
  const twins = [...history].filter(([, time]) => adrift.has(time));
  const paths = [...new Set([...adrift.values()].flat().map(({ path }) => path))];
  const patches = await readPatches(
    repo,
    twins.map(([commit]) => commit),
    paths,
  );
  return twins.map(([commit, time]) => [
    commit,
    (adrift.get(time) ?? []).filter(({ path }) => patches.get(commit)?.some((patch) => patch.path === path)),
  ]);
}

function headIn(file: string, line: string): EntryHead[] {
  const attributes = line.includes("why:entry") ? openingAttributes(line.replace(/^\uFEFF/, "")) : undefined;
  const path = attributes && sourceOf(file);
  return attributes && path !== undefined ? [{ path, file, attributes }] : [];
}
