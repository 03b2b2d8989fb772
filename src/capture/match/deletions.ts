import { lastChangeTime } from "../../git/history.ts";
import type { Repo } from "../../git/repo.ts";
import type { Attribution } from "./attribute.ts";

/** A deletion has no text to match. If a commit changed the file after it, the file had been put back. */
export async function withoutUndoneDeletions(
  repo: Repo,
  attributions: readonly Attribution[],
  base: { revision?: string; time: number },
): Promise<Attribution[]> {
  const standing: Attribution[] = [];
  for (const attribution of attributions) {
    const { file, steps, turn } = attribution;
    const deleted = steps.at(-1)?.time ?? 0;
    const isOld = file.status === "deleted" && !turn.undated && deleted < base.time;
    if (!isOld || (await lastChangeTime(repo, base.revision ?? "HEAD", file.path)) <= deleted)
      standing.push(attribution);
  }
  return standing;
}
