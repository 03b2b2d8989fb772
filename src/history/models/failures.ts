import { join } from "node:path";
import { cacheDir, type Repo } from "../../git/repo.ts";
import { BadReply } from "../../llm/model.ts";
import { readIfPresent } from "../../support/files.ts";
import { appendJsonLines, parseJsonLines } from "../../support/json-lines.ts";

/** The texts that got a bad reply in earlier runs. Were they tried first again, a few would end every run. */
export class Failures {
  private readonly file: string;
  private readonly known = new Map<unknown, { count: number; last: number }>();

  constructor(repo: Repo) {
    this.file = join(cacheDir(repo), "failures");
    for (const [last, { key }] of parseJsonLines(readIfPresent(this.file)?.toString() ?? "").entries())
      this.known.set(key, { count: this.countOf(key) + 1, last });
  }

  countOf(key: unknown): number {
    return this.known.get(key)?.count ?? 0;
  }

  /** Those that never failed first, as they were, and then those that failed longest ago. */
  inTurn<T>(items: readonly T[], keyOf: (item: T) => string): T[] {
    const placed = items.map((item) => ({ item, last: this.known.get(keyOf(item))?.last ?? -1 }));
    return placed.sort((a, b) => a.last - b.last).map(({ item }) => item);
  }

  /** Notes the keys if `work` ends in a bad reply. */
  async noting<T>(keys: readonly string[], work: Promise<T>): Promise<T> {
    try {
      return await work;
    } catch (error) {
      if (error instanceof BadReply)
        appendJsonLines(
          this.file,
          keys.map((key) => ({ key })),
        );
      throw error;
    }
  }
}
