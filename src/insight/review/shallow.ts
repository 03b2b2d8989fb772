import { shallowBoundary } from "../../git/ancestry.ts";
import type { Repo } from "../../git/repo.ts";
import { gitText } from "../../git/run.ts";

export const SHALLOW_HINT = "in a shallow clone, run 'git fetch --unshallow' first";

/** Whether a shallow clone lacks the commit's parents, so that it seems to have added every line. */
export async function isCutOff(repo: Repo, commit: string): Promise<boolean> {
  if (!shallowBoundary(repo).includes(commit)) return false;
  // A true first commit can be listed as well.
  return /^tree \w+\nparent /.test(await gitText(repo, ["cat-file", "commit", commit]));
}
