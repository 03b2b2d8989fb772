import type { Repo } from "../git/repo.ts";
import { groupBy } from "../support/collections.ts";
import { CATEGORIES, type Category, COLUMNS, type Column, type Doc, NONE } from "./store/layout.ts";
import type { Segment } from "./store/segment.ts";

/** Up to this many hashes are looked for one by one. */
const FEW_HASHES = 64;

/** The index as of one HEAD. Commits are known by number, and those outside HEAD's history are not `live`. */
export class History {
  readonly count: number;
  /** Each segment's first commit. */
  private readonly bases: number[] = [];
  private readonly joined = new Map<string, Column>();
  private readonly names: { authors?: string[]; files?: string[] } = {};
  private hashes: Buffer | undefined;

  constructor(
    readonly repo: Repo,
    /** Nothing before the first commit. */
    readonly head: string | undefined,
    readonly segments: readonly Segment[],
    readonly live: Uint8Array,
  ) {
    let count = 0;
    for (const segment of segments) {
      this.bases.push(count);
      count += segment.commitCount;
    }
    this.count = count;
  }

  /** One number for every commit. */
  column(name: "time" | "author" | "category" | "parent"): Column {
    let column = this.joined.get(name);
    if (!column) {
      column = new COLUMNS.commit[name](this.count);
      for (const [at, segment] of this.segments.entries()) column.set(segment.commits[name], this.bases[at]);
      this.joined.set(name, column);
    }
    return column;
  }

  hashOf(commit: number): string {
    const { segment, at } = this.placeOf(commit);
    return segment.hashOf(at, this.hashBytes);
  }

  /** The number of each commit, or nothing for one that is not indexed. */
  numbersOf(hashes: readonly string[]): (number | undefined)[] {
    const [all, size] = [this.allHashes, this.hashBytes];
    if (hashes.length > FEW_HASHES) {
      const numbers = new Map<string, number>();
      for (let at = 0; at < this.count; at++) numbers.set(all.toString("hex", at * size, (at + 1) * size), at);
      return hashes.map((hash) => numbers.get(hash));
    }
    return hashes.map((hash) => {
      const at = hash.length === size * 2 ? all.lastIndexOf(hash, undefined, "hex") : -1;
      return at >= 0 && at % size === 0 ? at / size : undefined;
    });
  }

  /** Every commit's hash as `hashBytes` bytes, one after another. */
  get allHashes(): Buffer {
    this.hashes ??= Buffer.concat(this.segments.map((segment) => segment.hashes));
    return this.hashes;
  }

  get hashBytes(): number {
    return (this.head?.length ?? 0) / 2;
  }

  /** What the `author` column points to: `Name <email>`. */
  get authors(): readonly string[] {
    this.names.authors ??= ([] as string[]).concat(...this.segments.map((segment) => segment.authors));
    return this.names.authors;
  }

  /** What the `file` and `oldFile` columns point to. */
  get files(): readonly string[] {
    this.names.files ??= ([] as string[]).concat(...this.segments.map((segment) => segment.files));
    return this.names.files;
  }

  /** A place in `authors`. */
  authorOf(commit: number): number {
    const { segment, at } = this.placeOf(commit);
    return segment.commits.author[at] ?? 0;
  }

  categoryOf(commit: number): Category {
    return CATEGORIES[this.column("category")[commit] ?? 0] ?? "normal";
  }

  parentOf(commit: number): number | undefined {
    const parent = this.column("parent")[commit];
    return parent === NONE ? undefined : parent;
  }

  /** The doc that holds its message. */
  messageOf(commit: number): Doc {
    const { segment, at } = this.placeOf(commit);
    return segment.doc(segment.commits.firstDoc[at] ?? 0);
  }

  /** Every doc that tells about it. */
  docsAbout(commit: number): Doc[] {
    return this.segments.flatMap((segment) => {
      const { about, carrier } = segment.docs;
      const docs: Doc[] = [];
      for (let at = about.indexOf(commit); at >= 0; at = about.indexOf(commit, at + 1)) {
        if (this.live[carrier[at] ?? NONE]) docs.push(segment.doc(at));
      }
      return docs;
    });
  }

  /** The same for all live commits, each read when it is asked for. */
  docsByCommit(): Map<number, () => Doc[]> {
    const places = this.segments.flatMap((segment) => {
      return [...segment.docs.about].map((commit, at) => ({
        segment,
        at,
        commit,
        carrier: segment.docs.carrier[at] ?? NONE,
      }));
    });
    const live = places.filter(({ commit, carrier }) => this.live[commit] && this.live[carrier]);
    return new Map(
      [...groupBy(live, ({ commit }) => commit)].map(([commit, own]) => [
        commit,
        (): Doc[] => own.map(({ segment, at }) => segment.doc(at)),
      ]),
    );
  }

  /** The files that it changed, by their names at the time. */
  pathsOf(commit: number): string[] {
    const { segment } = this.placeOf(commit);
    const { changes } = segment;
    const paths: string[] = [];
    for (let at = changes.commit.indexOf(commit); changes.commit[at] === commit; at++) {
      paths.push(this.files[changes.file[at] ?? 0] ?? "");
    }
    return paths;
  }

  close(): void {
    for (const { table } of this.segments) table.close();
  }

  private placeOf(commit: number): { segment: Segment; at: number } {
    const which = this.bases.findLastIndex((base) => base <= commit && base < this.count);
    const segment = this.segments[which];
    if (!segment) throw new RangeError(`no commit ${commit} is indexed`);
    return { segment, at: commit - (this.bases[which] ?? 0) };
  }
}
