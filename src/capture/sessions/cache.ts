import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import type { Source } from "../../../providers/provider.ts";
import { digest } from "../../../providers/support/digest.ts";
import { replaceFile } from "../../support/files.ts";

/** Raise it when a provider's events or cursor change meaning. */
const FORMAT = 1;
const UNUSED_FOR = 30 * 24 * 3600_000;

/** Named JSON values. Every failure reads as a miss, since the folder may be gone, damaged or read-only. */
export class SessionCache {
  private readonly folder: string;
  private state: "untouched" | "writable" | "unwritable" = "untouched";

  /** Without a folder it holds nothing. */
  constructor(cacheDir: string | undefined) {
    this.folder = cacheDir ? join(cacheDir, "sessions") : "";
    if (!cacheDir) this.state = "unwritable";
  }

  static keyOf(source: Source): string {
    return digest(`${source.sessionId} ${source.file}`);
  }

  /** The value as this program wrote it: the header rules out other formats, cut files and most stray writes. */
  read<T>(name: string): T | undefined {
    const file = join(this.folder, name);
    try {
      if (!this.folder || !existsSync(file)) return undefined;
      const content = readFileSync(file, "utf8");
      const json = content.slice(content.indexOf("\n") + 1);
      return content.startsWith(headerOf(json)) ? JSON.parse(json) : undefined;
    } catch {
      return undefined;
    }
  }

  write(name: string, value: unknown): boolean {
    if (this.state === "unwritable") return false;
    try {
      if (this.state === "untouched") this.prepare();
      this.state = "writable";
      const json = JSON.stringify(value);
      replaceFile(join(this.folder, name), headerOf(json) + json, 0o600);
      return true;
    } catch {
      if (this.state === "untouched") this.state = "unwritable";
      this.remove(name);
      return false;
    }
  }

  remove(name: string): void {
    try {
      if (this.folder) rmSync(join(this.folder, name), { force: true, recursive: true });
    } catch {
      // What stays is checked before it is believed.
    }
  }

  /** Makes the folder, and once a day clears out what belongs to sessions long gone. */
  private prepare(): void {
    const swept = join(dirname(this.folder), "sessions.swept");
    if (mkdirSync(this.folder, { recursive: true, mode: 0o700 })) return;
    if (ageOf(swept) < 24 * 3600_000) return;
    replaceFile(swept, "", 0o600);
    for (const name of readdirSync(this.folder)) if (ageOf(join(this.folder, name)) > UNUSED_FOR) this.remove(name);
  }
}

function headerOf(json: string): string {
  return `git-why sessions ${FORMAT} ${json.length}\n`;
}

function ageOf(file: string): number {
  return Date.now() - (statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? 0);
}
