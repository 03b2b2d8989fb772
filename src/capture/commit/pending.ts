import { mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Repo } from "../../git/repo.ts";
import { codeOf } from "../../support/errors.ts";
import { readIfPresent, removeFlatFolder } from "../../support/files.ts";
import { sleep } from "../../support/sleep.ts";
import type { StoredWrite } from "../apply.ts";

/**
 * The files through which pre-commit speaks to the later hooks of the same commit:
 * - `writes`: the record changes, as JSON
 * - `paths`: their paths, each ending in NUL
 * - `staged`: not empty while they are in the index, waiting for git to read it
 * - `careful`: present when restoring those paths from HEAD would lose something
 * - `signed`: present when the commit is to be signed, which can fail after the last hook
 * - `trailers`, `style`: the input of hooks/trailers.awk
 */
type PendingFile = "writes" | "paths" | "staged" | "careful" | "signed" | "trailers" | "style";

const PREFIX = "why-commit-";
const LONGEST_WAIT_MS = 3000;

/** The state of one `git commit`, named by its process id. It is kept out of the cache, which may vanish. */
export class PendingCommit {
  readonly folder: string;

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
    try {
      return this.pid > 0 && process.kill(this.pid, 0);
    } catch (error) {
      return codeOf(error) === "EPERM";
    }
  }

  get staged(): boolean {
    return this.read("staged") !== "";
  }

  /** Empty when the hook was killed before it got that far. */
  get writes(): StoredWrite[] {
    try {
      return JSON.parse(this.read("writes"));
    } catch {
      return [];
    }
  }

  write(name: PendingFile, content: string): void {
    mkdirSync(this.folder, { recursive: true });
    writeFileSync(join(this.folder, name), content);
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

  private read(name: PendingFile): string {
    return readIfPresent(join(this.folder, name))?.toString() ?? "";
  }
}
