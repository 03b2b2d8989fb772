import { readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { shallowBoundary } from "../../git/ancestry.ts";
import { cacheDir, type Repo } from "../../git/repo.ts";
import { codeOf } from "../../support/errors.ts";
import { replaceFile } from "../../support/files.ts";
import { emptyManifest, type Manifest, readManifest, writeManifest } from "./manifest.ts";
import { Segment } from "./segment.ts";
import { Table } from "./table.ts";

const MANIFEST = "manifest";
const CANNOT_WRITE = ["EACCES", "EPERM", "EROFS", "ENOSPC", "EDQUOT", "ENOTDIR", "EEXIST"];

/** The index's files. Where they cannot be written, what is new stays in memory. */
export class IndexFolder {
  readonly path: string;
  manifest: Manifest;
  /** Why nothing is saved, if so. */
  unsaved: string | undefined;
  private readonly opened = new Map<string, Segment>();

  constructor(repo: Repo, afresh: boolean = false) {
    const boundary = shallowBoundary(repo);
    this.path = join(cacheDir(repo), "index");
    this.manifest = (afresh ? undefined : readManifest(join(this.path, MANIFEST), boundary)) ?? emptyManifest(boundary);
  }

  segment(file: string): Segment {
    const segment = this.opened.get(file) ?? new Segment(Table.open(join(this.path, file)));
    this.opened.set(file, segment);
    return segment;
  }

  /** The commits' segments in order, and then the summaries'. */
  segments(): Segment[] {
    return this.files().map((file) => this.segment(file));
  }

  /** Gives the new file's name. It is part of the index once the manifest names it. */
  add(bytes: Buffer): string {
    const file = `${Date.now().toString(36)}${Math.random().toString(36).slice(2, 8)}.segment`;
    this.tryToWrite(() => replaceFile(join(this.path, file), bytes));
    if (this.unsaved) this.opened.set(file, new Segment(Table.inMemory(bytes)));
    else this.segment(file);
    return file;
  }

  /** Writes the manifest, and removes whatever it does not name. */
  save(): void {
    const kept = new Set([MANIFEST, ...this.files()]);
    this.close((file) => !kept.has(file));
    this.tryToWrite(() => {
      writeManifest(join(this.path, MANIFEST), this.manifest);
      const others = readdirSync(this.path).filter((name) => !kept.has(name));
      for (const file of others) rmSync(join(this.path, file), { force: true, recursive: true });
    });
  }

  close(which: (file: string) => boolean = (): boolean => true): void {
    for (const [file, { table }] of this.opened) if (which(file) && this.opened.delete(file)) table.close();
  }

  private files(): string[] {
    const { segments, summaries } = this.manifest;
    return [...segments, ...(summaries ? [summaries] : [])].map(({ file }) => file);
  }

  private tryToWrite(write: () => void): void {
    try {
      if (!this.unsaved) write();
    } catch (error) {
      this.unsaved = reasonNotWritable(error);
    }
  }
}

/** Throws the error again unless it is about a place that cannot be written. */
export function reasonNotWritable(error: unknown): string {
  const code = codeOf(error);
  if (code && CANNOT_WRITE.includes(code)) return code;
  throw error;
}
