import type { Layout } from "../config/settings.ts";
import { isPartialCommit, withRealIndex } from "../git/commit-state.ts";
import { stagedFiles } from "../git/diff.ts";
import { readObjects } from "../git/objects.ts";
import type { Repo } from "../git/repo.ts";
import { type IndexFile, listIndex } from "../git/staging.ts";
import { withEntries, withoutEntries } from "../record/edit.ts";
import type { Entry } from "../record/entry.ts";
import { parseRecord } from "../record/parse.ts";
import {
  ATTRIBUTES_FILE,
  FORGOTTEN_DIR,
  forgottenFile,
  fragmentFile,
  fragmentFolder,
  PRETTIER_FILE,
  recordFile,
  sourceOf,
} from "../record/paths.ts";
import { prependEntries } from "../record/render.ts";
import { UserError } from "../support/errors.ts";
import { decodeText, plainBytes } from "../support/text.ts";
import { companionFiles } from "./companions.ts";
import type { StagedChange } from "./staged.ts";

/** One change to a file under `.why/`. */
export interface RecordWrite {
  path: string;
  /** The index's version, if it has one. */
  old?: IndexFile & { content: Buffer };
  /** Absent to remove the file. */
  content?: Buffer;
}

/** The staged records of some source files, changed in memory until the changes are asked for. */
export class StagedRecords {
  private readonly original = new Map<string, IndexFile & { content: Buffer }>();
  private readonly current = new Map<string, Buffer>();
  private readonly filesBySource = new Map<string, Set<string>>();
  /** The base commit's version of each file that was already changed; empty where it has none. */
  private readonly inBase = new Map<string, Buffer>();

  private hasRemoved = false;
  private missing: [path: string, text: string][] | undefined;

  private constructor(
    private readonly indexed: Set<string>,
    /** What else `.why/` needs before it holds an entry. */
    private readonly companions: () => [path: string, text: string][],
  ) {}

  static async read(repo: Repo, change: StagedChange, sources: readonly string[]): Promise<StagedRecords> {
    const wanted = new Set(sources.map(recordFile));
    const isWanted = ({ path }: { path: string }): boolean => wanted.has(ownerOf(path));
    const places = [...sources.flatMap((source) => [recordFile(source), fragmentFolder(source)]), FORGOTTEN_DIR];
    const [listed, stagedAside] = await Promise.all([
      listIndex(repo, [ATTRIBUTES_FILE, PRETTIER_FILE, ...places]),
      // `commit PATH` leaves out what `git why capture` staged for those very paths.
      isPartialCommit(repo) ? stagedFiles(withRealIndex(repo)) : [],
    ]);
    const files = listed.filter(isWanted);
    const odd = files.find(({ regular }) => !regular);
    if (odd) throw new UserError(`'${odd.path}' is not a plain file`, { hint: "remove it with 'git rm'" });
    const changed = change.records.sinceBase.filter(isWanted);
    const adopted = stagedAside.filter((file) => isWanted(file) && file.regular && file.newId);
    const ids = [
      ...files.map(({ id }) => id),
      ...changed.map(({ oldId }) => oldId),
      ...adopted.map(({ newId }) => newId),
    ];
    const objects = await readObjects(
      repo,
      ids.filter((id) => id !== undefined),
    );
    const blobs = new Map(objects.map((blob) => [blob?.id, blob?.content]));
    const contentOf = (id: string | undefined): Buffer => blobs.get(id) ?? Buffer.alloc(0);

    const records = new StagedRecords(new Set(listed.map(({ path }) => path)), () => companionFiles(repo));
    for (const file of files) {
      records.original.set(file.path, { ...file, content: contentOf(file.id) });
      records.put(file.path, contentOf(file.id));
    }
    for (const { path, oldId } of changed) records.inBase.set(path, contentOf(oldId));
    for (const { path, oldId, newId } of adopted) {
      if (!records.inBase.has(path)) records.inBase.set(path, contentOf(oldId));
      records.put(path, contentOf(newId));
    }
    return records;
  }

  /** The entries of one session that the base commit already holds. */
  committed(source: string, session: string): Entry[] {
    return this.filesOf(source).flatMap((path) => {
      const content = this.inBase.get(path) ?? this.current.get(path);
      return content && plainBytes(content).includes(session) ? entriesIn(content) : [];
    });
  }

  /** Entries that are staged but not in the base commit: those of an amended commit, or of `git why capture`. */
  uncommitted(source: string): Entry[] {
    return this.filesOf(source).flatMap((path) => {
      const base = this.inBase.get(path);
      const known = new Set(entriesIn(base).map(({ id }) => id));
      return base ? entriesIn(this.current.get(path)).filter(({ id }) => !known.has(id)) : [];
    });
  }

  /** Whether an entry that is new to its file has only moved there. */
  wasCommitted(id: string): boolean {
    return [...this.inBase.values()].some((content) => plainBytes(content).includes(` id="${id}"`));
  }

  /** Whether entries were taken out, and the commit is left with none of its own. */
  get isEmptied(): boolean {
    const sources = [...this.inBase.keys()].flatMap((path) => sourceOf(path) ?? []);
    return this.hasRemoved && sources.every((source) => this.uncommitted(source).length === 0);
  }

  /** Whether the entry is there already, or was removed with `git why forget`. */
  knows(source: string, entry: Entry): boolean {
    const inFile = (path: string): boolean => this.bytesOf(path).includes(` id="${entry.id}"`);
    return this.indexed.has(forgottenFile(entry.id)) || this.filesOf(source).some(inFile);
  }

  /** `entries` are newest first. They go on top, unless they are of a past commit. */
  add(source: string, entries: readonly Entry[], layout: Layout): void {
    if (entries.length === 0) return;
    if (layout === "files" && entries[0]?.attributes.commit) this.insert(recordFile(source), entries);
    else if (layout === "files") this.prepend(recordFile(source), prependEntries(entries));
    else for (const entry of entries) this.prepend(fragmentFile(source, entry), prependEntries([entry]));
    this.removeRevived(source);
    this.missing ??= this.companions().filter(([path]) => !this.indexed.has(path));
    for (const [path, text] of this.missing) this.current.set(path, Buffer.from(text));
  }

  remove(source: string, entries: readonly Pick<Entry, "id">[]): void {
    const ids = new Set(entries.map(({ id }) => id));
    this.hasRemoved ||= ids.size > 0;
    for (const path of ids.size > 0 ? this.filesOf(source) : []) {
      const text = this.textOf(path);
      const rest = withoutEntries(text, ids);
      if (rest.trim() === "") this.current.delete(path);
      else if (rest !== text) this.current.set(path, Buffer.from(rest));
    }
  }

  /** Moves the fragments' entries into the per-file record. A fragment that holds anything else stays. */
  fold(source: string): { folded: string[]; left: string[] } {
    const fragments = this.filesOf(source).filter((path) => path !== recordFile(source));
    const read = fragments.map((path) => ({ path, text: this.textOf(path), ...parseRecord(this.textOf(path)) }));
    const whole = read.filter(({ text, entries }) => {
      return !text.includes("\uFFFD") && withoutEntries(text, new Set(entries.map(({ id }) => id))).trim() === "";
    });
    const entries = whole
      .flatMap((fragment) => fragment.entries)
      .filter(({ id }) => !this.indexed.has(forgottenFile(id)));
    if (entries.length > 0) this.insert(recordFile(source), entries);
    for (const { path } of whole) this.current.delete(path);
    return { folded: whole.map(({ path }) => path), left: fragments.filter((path) => this.current.has(path)) };
  }

  move(from: string, to: string): void {
    for (const path of this.filesOf(from)) {
      const target = recordFile(to) + path.slice(recordFile(from).length);
      const content = this.current.get(path);
      const base = this.inBase.get(path);
      if (base) this.inBase.set(target, base);
      if (content && this.current.has(target)) this.prepend(target, decodeText(content));
      else if (content) this.put(target, content);
      this.current.delete(path);
    }
  }

  writes(): RecordWrite[] {
    return [...new Set([...this.current.keys(), ...this.original.keys()])]
      .map((path) => ({ path, old: this.original.get(path), content: this.current.get(path) }))
      .filter(({ old, content }) => !(old && content?.equals(old.content)));
  }

  /** A union merge brings a forgotten entry's text back, if the other side wrote beside it. */
  private removeRevived(source: string): void {
    const hasMarkers = [...this.indexed].some((path) => path.startsWith(FORGOTTEN_DIR));
    for (const path of hasMarkers ? this.filesOf(source) : []) {
      const revived = parseRecord(this.textOf(path)).entries.filter(({ id }) => this.indexed.has(forgottenFile(id)));
      this.remove(source, revived);
    }
  }

  private insert(path: string, entries: readonly Entry[]): void {
    const text = this.textOf(path);
    if (text.includes("\uFFFD")) this.prepend(path, prependEntries(entries));
    else this.put(path, Buffer.from(withEntries(text, entries)));
  }

  private prepend(path: string, text: string): void {
    const kept = this.bytesOf(path);
    this.put(path, Buffer.concat([Buffer.from(kept.length > 0 ? `${text}\n` : text), kept]));
  }

  private put(path: string, content: Buffer): void {
    this.current.set(path, content);
    this.filesBySource.set(ownerOf(path), (this.filesBySource.get(ownerOf(path)) ?? new Set()).add(path));
  }

  private filesOf(source: string): string[] {
    return [...(this.filesBySource.get(recordFile(source)) ?? [])].filter((path) => this.current.has(path));
  }

  private bytesOf(path: string): Buffer {
    return plainBytes(this.current.get(path) ?? Buffer.alloc(0));
  }

  private textOf(path: string): string {
    const content = this.current.get(path);
    return content ? decodeText(content) : "";
  }
}

/** The record file that a file of either layout belongs with. */
function ownerOf(path: string): string {
  const source = sourceOf(path);
  return source === undefined ? "" : recordFile(source);
}

function entriesIn(content: Buffer | undefined): Entry[] {
  return content ? parseRecord(decodeText(content)).entries : [];
}
