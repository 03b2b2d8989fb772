import { type GitPlace, gitFailure, gitText, tryGit } from "./run.ts";

const NOBODY = { NAME: "git-why", EMAIL: "git-why@invalid" };

/** A commit of the index that no ref leads to. Git collects it in time. */
export async function trialCommit(place: GitPlace, parents: readonly string[]): Promise<string> {
  const tree = (await gitText(place, ["-c", "core.hooksPath=/dev/null", "write-tree"])).trim();
  const env = {
    GIT_AUTHOR_NAME: NOBODY.NAME,
    GIT_AUTHOR_EMAIL: NOBODY.EMAIL,
    GIT_COMMITTER_NAME: NOBODY.NAME,
    GIT_COMMITTER_EMAIL: NOBODY.EMAIL,
  };
  const args = ["commit-tree", "--no-gpg-sign", "-m", "Trial", ...parents.flatMap((parent) => ["-p", parent]), tree];
  return (await gitText(place, args, { env })).trim();
}

/** The paths on which a merge of two commits would conflict. `undefined` before git 2.38, which cannot say. */
export async function conflictingPaths(place: GitPlace, one: string, other: string): Promise<string[] | undefined> {
  const args = ["merge-tree", "--write-tree", "--name-only", "--no-messages", "-z", one, other];
  const { code, stdout, stderr } = await tryGit(place, args, { env: { LC_ALL: "C" } });
  if (code === 129 || stderr.includes("unknown rev --write-tree")) return undefined;
  const [tree, ...paths] = stdout.toString().split("\0").filter(Boolean);
  if (code > 1 || !tree) throw gitFailure(args, stderr);
  // Some conflicts, as between renames of folders, name no file.
  return code === 1 && paths.length === 0 ? ["."] : paths;
}
