import { stagedFiles } from "../git/diff.ts";
import { branchRange, type Range, stagedRange } from "../git/range.ts";
import type { Repo } from "../git/repo.ts";
import { isUnderRecords } from "../record/paths.ts";

/** What is staged, or else this branch against its base, or why there is neither. */
export async function workInHand(repo: Repo, base?: string): Promise<Range | { lacking: string }> {
  if ((await stagedFiles(repo)).some(({ path }) => !isUnderRecords(path))) return stagedRange(repo);
  const branch = await branchRange(repo, base);
  return "lacking" in branch ? { lacking: `nothing is staged, and ${branch.lacking}` } : branch;
}
