// Which planned decision an item of a context answers. WhySpec records no such link, so it is told from their words.
import { keyOf } from "../../record/plan/outline.ts";
import type { Decision } from "../../record/plan/plan.ts";

/** Any two sentences may share these. */
const COMMON = new Set(
  (
    "about after also because been before both could does each every from have instead into just more much must need " +
    "needs only other over same should since some than that their them then there these they this used uses using " +
    "versus were what when where whether which while will with without would"
  ).split(" "),
);

/** By the items' places. The closest pairs are made first, so a passing word cannot take another item's question. */
export function questionsAnswered(decisions: readonly Decision[], items: readonly string[][]): Map<number, string> {
  const planned = decisions.filter(({ surprise }) => !surprise);
  const pairs = items.flatMap((parts, at) =>
    planned.map((decision) => ({ at, question: decision.question, score: closeness(decision, parts) })),
  );
  const answered = new Map<number, string>();
  for (const { at, question } of pairs.filter(({ score }) => score > 0).sort((a, b) => b.score - a.score))
    if (!answered.has(at) && ![...answered.values()].includes(question)) answered.set(at, question);
  return answered;
}

function closeness({ question, choice }: Decision, [first = "", ...rest]: readonly string[]): number {
  if (keyOf(question) === keyOf(first)) return Number.MAX_SAFE_INTEGER;
  const asked = wordsIn(question);
  const shared = (text: string): number => [...wordsIn(text)].filter((word) => asked.has(word)).length;
  // A reason counts for less, and not at all if the item names its question or an earlier context has answered.
  const inReason = rest.length === 1 && choice === null ? shared(rest.join(" ")) : 0;
  return shared(first) + inReason / (asked.size + 1);
}

function wordsIn(text: string): Set<string> {
  return new Set(
    text
      .toLowerCase()
      .match(/[\p{L}\p{N}]{4,}/gu)
      ?.filter((word) => !COMMON.has(word)),
  );
}
