import type { TextDiff } from "../../git/diff.ts";
import type { Activity } from "./activity.ts";
import { claimsByText } from "./by-text.ts";
import { weightOf } from "./lines.ts";
import type { Claim, Subject } from "./subject.ts";

/** A plan must spell out this share of the change, and this many letters, to be more than a sketch of it. */
const LEAST_SHARE = 0.5;
const LEAST_WEIGHT = 100;

/**
 * An agent may write a file's code into a plan, which someone then copies into place. Where no session
 * made that edit, the plan's author is still the author of the lines.
 */
export function claimsByPlan(subject: Subject, diff: TextDiff, activity: Activity): Claim[] {
  const writings = activity.plans
    .filter(({ step }) => step.added.includes(subject.file.path))
    .map((act) => ({ act, added: codeBlocksOf(act.step.added), removed: "", whole: false, loose: true }));
  const claims = claimsByText(subject, diff, writings);
  if (claims.length === 0) return claims;
  const weigh = (changes: readonly { added: number[] }[]): number =>
    changes.flatMap(({ added }) => added).reduce((sum, at) => sum + weightOf(diff.after[at] ?? ""), 0);
  const enough = weigh(claims) >= Math.max(LEAST_WEIGHT, weigh(diff.hunks) * LEAST_SHARE);
  return enough ? claims.map((claim) => ({ ...claim, planned: true })) : [];
}

function codeBlocksOf(markdown: string): string {
  return markdown
    .split(/^\s*```.*$/m)
    .filter((_, at) => at % 2 === 1)
    .join("\n");
}
