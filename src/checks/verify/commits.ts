// The rules that look at one commit at a time.
import type { Settings } from "../../config/settings.ts";
import { type AuditedCommit, isAutonomous } from "../../explain/audited.ts";
import { trailerValues } from "../../explain/log.ts";
import { pathsOf } from "../../git/diff.ts";
import type { Repo } from "../../git/repo.ts";
import { isMode } from "../../record/entry.ts";
import { isUnderRecords } from "../../record/paths.ts";
import { counted } from "../../support/text.ts";
import { PROVISIONAL_SUBJECT, trailerFaults } from "../trailers.ts";
import { type Problem, problem } from "./problem.ts";
import { recordable } from "./recordable.ts";
import { REVERT_SUBJECT } from "./reverts.ts";

const REWORD =
  "Reword the commit so that it ends in Agent, Mode (hitl or autonomous), What and Why, once each and in that order.";

export function trailerProblems(audited: AuditedCommit, block: string[], policy: Settings["trailers"]): Problem[] {
  const { commit, entries, subject } = audited;
  if (PROVISIONAL_SUBJECT.test(subject)) {
    const unchecked = problem(
      "trailers",
      "it is yet to be squashed, so its trailers are not checked",
      "Run 'git rebase -i --autosquash'.",
      { commit, level: "warning" },
    );
    return policy === "require" ? [unchecked] : [];
  }
  const hasOurMode = trailerValues(audited, "Mode").some(isMode);
  // People write What and Why of their own, and other tools have a Mode.
  if (hasOurMode || block.some((line) => /^agent\s*:/i.test(line))) {
    const faults = trailerFaults(block);
    return faults.length > 0 ? [problem("trailers", faults.join("; "), REWORD, { commit })] : [];
  }
  const isAgents = entries.some(
    ({ attributes }) => attributes.evidence !== "stated" && attributes.tool !== "human" && !attributes.commit,
  );
  // Reverting a revert brings the entries back, in a message that git wrote.
  if (!isAgents || policy === "off" || REVERT_SUBJECT.test(subject)) return [];
  // A squash drops them, so their absence is an error only where the team says so.
  const level = policy === "require" ? "error" : "warning";
  return [problem("trailers", "it has an agent's entries, but no trailers", REWORD, { commit, level })];
}

export async function missingEntries(repo: Repo, commits: readonly AuditedCommit[]): Promise<Problem[]> {
  const bare = commits.filter((it) => it.entries.length === 0 && trailerValues(it, "Agent").length > 0);
  const wanting = await recordable(
    repo,
    bare.flatMap(({ files }) => files),
  );
  return bare.flatMap((audited) => {
    const { commit } = audited;
    const paths = audited.files.filter((file) => wanting.has(file)).map(({ path }) => path);
    const fix =
      `Where the session is, run 'git why backfill ${commit.slice(0, 12)}' and commit the result. ` +
      "Without a session, make the commit again after 'git why capture -m REASON'.";
    const message = `an agent's commit of ${counted(paths.length, "file")} has no entry`;
    return paths[0] ? [problem("entries", message, fix, { commit, path: paths[0] })] : [];
  });
}

export function missingReview(
  audited: AuditedCommit,
  isGuarded: (path: string) => boolean,
  written: readonly string[] = [],
): Problem[] {
  if (audited.reviewers.length > 0 || !isAutonomous(audited)) return [];
  const changed = [...pathsOf(audited.files), ...written, ...audited.entries.map(({ path }) => path)];
  const path = changed.find((it) => !isUnderRecords(it) && isGuarded(it));
  const fix =
    "Have a person review it, and add 'Reviewed-by: NAME <ADDRESS>' to the commit, or to the merge that brings it in.";
  return path
    ? [problem("review", "an autonomous change to this path has no Reviewed-by", fix, { commit: audited.commit, path })]
    : [];
}
