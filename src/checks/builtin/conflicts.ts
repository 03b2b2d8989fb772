import { mergeBase } from "../../git/ancestry.ts";
import { currentBranch } from "../../git/branch.ts";
import { mergedHeads } from "../../git/commit-state.ts";
import { amendedMergeParents, baseBranch, type Range } from "../../git/range.ts";
import type { Repo } from "../../git/repo.ts";
import { conflictingPaths, trialCommit } from "../../git/trial-merge.ts";
import { type Outcome, outcomeOf } from "../check.ts";

/** Merges the change with the base branch as it was last fetched, in memory. Nothing is fetched. */
export async function conflictsWithBase(
  repo: Repo,
  range: Range,
  named: string | undefined,
  isInScope: (path: string) => boolean,
): Promise<Outcome> {
  const branch = await baseBranch(repo, named);
  if (!range.base) return { verdict: "skipped", note: "this is the first commit" };
  if (!branch) return unsure(`there is no ${named ?? "main or master"} to compare with`, "Fetch it, or set 'base'.");
  // An amend or a rebase of the base branch would be merged with the very commits that it replaces.
  if (!range.tip && (await currentBranch(repo)) === branch.name)
    return { verdict: "skipped", note: `this is ${branch.name} itself` };
  const parents = [range.base, ...mergedHeads(repo), ...(await amendedMergeParents(repo, range))];
  const ours = range.tip ?? (await trialCommit(repo, parents));
  if (!(await mergeBase(repo, ours, branch.commit)))
    return unsure(`no history is shared with ${branch.name}`, "In a shallow clone, run 'git fetch --unshallow'.");
  const paths = await conflictingPaths(repo, ours, branch.commit);
  if (!paths) return unsure("this needs git 2.38 or later", "Update git.");
  const merge = `git merge ${branch.name}`;
  return outcomeOf(
    paths.filter(isInScope).map((path) => ({ path, line: null, message: `would conflict with ${branch.name}` })),
    {
      reason: `${branch.name} has changed the same lines, so this work cannot be merged as it is.`,
      fix: `Run ${range.tip ? `'${merge}'` : `'git stash', '${merge}' and 'git stash pop'`}, and resolve the conflicts.`,
    },
  );
}

function unsure(note: string, fix: string): Outcome {
  return { verdict: "unsure", note, fix };
}
