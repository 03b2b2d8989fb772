import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { CommitFacts } from "../../git/commit-state.ts";
import type { Repo } from "../../git/repo.ts";
import { readIfPresent } from "../../support/files.ts";

/**
 * Looking for commits that hooks missed is slow, so it is done once for each HEAD that is news.
 * The mark is outside the cache, since losing it would slow the next commit.
 */
const markFile = (repo: Repo): string => join(repo.gitDir, "git-why-seen");

/** Notes that `head` needs no second look, and when the commit now being made on it was authored. */
export function markSeen(repo: Repo, head: string, nextAuthorTime: number = 0): void {
  try {
    writeFileSync(markFile(repo), `${head} ${nextAuthorTime}`);
  } catch {
    // The look is then taken again.
  }
}

/** Whether the commit was looked at already, or else was the last that the hooks saw being made. */
export function howSeen(repo: Repo, { id, parents, authorTime }: CommitFacts): "looked at" | "hooked" | undefined {
  const [head, next] = readIfPresent(markFile(repo))?.toString().split(" ") ?? [];
  if (head === id) return "looked at";
  return head === (parents[0] ?? "") && Number(next) === authorTime ? "hooked" : undefined;
}

export function forgetSeen(repo: Repo): void {
  rmSync(markFile(repo), { force: true });
}
