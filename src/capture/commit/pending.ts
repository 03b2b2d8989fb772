import { mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Repo } from "../../git/repo.ts";
import { readIfPresent, removeFlatFolder } from "../../support/files.ts";
import { isRunning } from "../../support/processes.ts";
import { sleep } from "../../support/sleep.ts";
import type { StoredWrite } from "../apply.ts";

/**
 * The files through which pre-commit speaks to the later hooks of the same commit:
 * - `writes`: the record changes, as JSON
 * - `paths`: their paths, each ending in NUL
 * - `made`: in place of those two, changes that are in the work tree too and need no more from any hook
 * - `staged`: not empty while they are in the index, waiting for git to read it
 * - `careful`: present when restoring those paths from HEAD would lose something
 * - `trailers`, `style`: the input of hooks/trailers.awk
 * - `require`: present when commit-msg has to validate the trailers
 */
type PendingFile = "writes" | "paths" | "staged" | "made" | "careful" | "trailers" | "style" | "require";

export interface MadeWrite {
  path: string;
  oldId?: string;
  /** One character per byte. */
  content: string;
}

const PREFIX = "why-commit-";
const LONGEST_WAIT_MS = 3000;

/** The state of one `git commit`, named by its process id. It is kept out of the cache, which may vanish. */
export class PendingCommit {
  private readonly folder: string;

  constructor(
    private readonly repo: Repo,
    readonly pid: number,
  ) {
    this.folder = join(repo.gitDir, `${PREFIX}${pid}`);
  }

  static all(repo: Repo): PendingCommit[] {
    const names = readdirSync(repo.gitDir).filter((name) => name.startsWith(PREFIX));
    return names.map((name) => new PendingCommit(repo, Number(name.slice(PREFIX.length))));
  }

  get running(): boolean {
    return isRunning(this.pid);
  }

  get staged(): boolean {
    return this.read("staged") !== "";
  }

  get writes(): StoredWrite[] {
    return this.readList("writes");
  }

  get made(): MadeWrite[] {
    return this.readList("made");
  }

  write(name: PendingFile, content: string): void {
    mkdirSync(this.folder, { recursive: true });
    writeFileSync(join(this.folder, name), content);
  }

  requireTrailers(): void {
    this.write("require", "");
    // hooks/launch.sh goes no further without this file.
    if (this.read("trailers") === "") this.write("trailers", "");
  }

  /** Two commits at once would take each other's records out of the index, so they stage one at a time. */
  async takeTurnToStage(): Promise<void> {
    const giveUp = Date.now() + LONGEST_WAIT_MS;
    for (;;) {
      this.write("staged", "yes");
      const busy = PendingCommit.all(this.repo).some(
        (other) => other.pid !== this.pid && other.staged && other.running,
      );
      if (!busy || Date.now() > giveUp) return;
      this.write("staged", "");
      await sleep(10 + Math.random() * 40);
    }
  }

  remove(): void {
    removeFlatFolder(this.folder);
  }

  /** Empty when the hook was killed before it got that far. */
  private readList<Item>(name: PendingFile): Item[] {
    try {
      return JSON.parse(this.read(name));
    } catch {
      return [];
    }
  }

  private read(name: PendingFile): string {
    return readIfPresent(join(this.folder, name))?.toString() ?? "";
  }
}
