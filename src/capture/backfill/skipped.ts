import { join } from "node:path";
import type { Repo } from "../../git/repo.ts";
import { readIfPresent } from "../../support/files.ts";

interface Made {
  commit: string;
  authorTime: number;
  commitTime: number;
  subject: string;
}

/**
 * Tells whether a commit was made here with GIT_WHY_SKIP. hooks/run.sh lists those outside the
 * cache, which may vanish. A rebased or amended one is known by its author time and subject.
 */
export function skippedTest(repo: Repo): (made: Made) => boolean {
  const rows = skippedRows(repo);
  const hashes = new Set(rows.map(([, hash]) => hash));
  const times = new Set(rows.map(([, , time]) => Number(time) * 1000));
  const names = new Set(rows.map(([, , time, subject]) => `${time}000 ${subject}`));
  return ({ commit, authorTime, commitTime, subject }) =>
    hashes.has(commit) || names.has(`${authorTime} ${subject}`) || (commitTime > authorTime && times.has(authorTime));
}

/** The end of the second in which the last such commit up to `now` was made. What was said before it stays private. */
export function lastSkipTime(repo: Repo, now: number): number {
  const times = skippedRows(repo).map(([, , time]) => Number(time) * 1000);
  return times.reduce((last, time) => (time <= now ? Math.max(last, time + 1000) : last), 0);
}

function skippedRows(repo: Repo): RegExpExecArray[] {
  const list = readIfPresent(join(repo.commonDir, "git-why-skipped"))?.toString() ?? "";
  return [...list.matchAll(/^(\w+) (\d+) ?(.*)$/gm)];
}
