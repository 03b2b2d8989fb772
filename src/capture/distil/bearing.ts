import { asksForChange } from "./cues.ts";
import type { Sentence } from "./dialogue.ts";
import { excerpt } from "./excerpt.ts";
import { bareStatement } from "./headline.ts";
import type { Ranking } from "./ranking.ts";
import { statesProblem } from "./wording.ts";

const SHORT_OPENING = 120;
/** A fault that goes on from a telling sentence needs to be no likelier than this. */
const LEAST_OF_FAULT = 0.6;

/** Of a long message of the person's, what bears most on the change. */
export function whatBears(sentences: Sentence[], ranking: Ranking, room: number): Sentence[] {
  const least = ranking.fit(sentences) * 0.8;
  const ownWorth = (one: Sentence): number => {
    const { previous, listed, first, text } = one;
    const isLinked = (ranking.of(one)?.links.changeWords ?? 0) > 0;
    // The first item of a list is one task of several.
    const opens = !previous && !listed && text.length < SHORT_OPENING;
    if (opens && (isLinked || asksForChange(bareStatement(text)))) return 3;
    const followsUp = previous && !first && ranking.fit([previous]) >= least && statesProblem(one);
    const fit = ranking.fit([one]);
    return fit >= (followsUp ? Math.min(least, LEAST_OF_FAULT) : least)
      ? fit + ranking.reason([one]) + (previous ? 0 : 0.3)
      : 0;
  };
  // A sentence that ends in a colon says little without the next.
  const worth = (one: Sentence): number =>
    ownWorth(one) || (one.previous?.text.endsWith(":") && !one.afterGap ? ownWorth(one.previous) / 2 : 0);
  return excerpt(sentences, worth, room);
}
