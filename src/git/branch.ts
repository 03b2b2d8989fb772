import { type GitPlace, tryGit } from "./run.ts";

/** Nothing on a detached HEAD. */
export async function currentBranch(place: GitPlace): Promise<string | undefined> {
  return /^refs\/heads\/(.+)/.exec((await tryGit(place, ["symbolic-ref", "--quiet", "HEAD"])).stdout.toString())?.[1];
}
