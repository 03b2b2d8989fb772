// An earlier prompt that is not about the change misleads, and costs more than a missing one.
import type { Sentence } from "./dialogue.ts";
import type { LeadUp } from "./lead-up.ts";
import { indexOfMessage } from "./passages.ts";
import type { Ranking } from "./ranking.ts";
import type { Scene } from "./scene.ts";
import { sharedStems } from "./terms.ts";

/** From this many turns back, its place in the talk no longer speaks for a prompt. */
const FAR = 3;
const UNLIKELY = 0.3;
const DOUBTFUL = 0.45;
const LIKELY = 0.65;
/** About one telling word in common with the change or the subject. */
const LINKED = 0.55;

/** What is left of `leadUp` without the prompts that nothing ties to the change. */
export function withoutStrays(leadUp: LeadUp, scene: Scene, ranking: Ranking, isOfReview: boolean): LeadUp {
  // A formatter reaches files that no request was about.
  if (scene.attribution.formatted) return { origin: [], earlier: [] };
  const { terms } = scene.purpose;
  const wordsOf = (said: Sentence[]): number => Math.max(0, ...said.map((one) => ranking.sharedWords(one)));
  const isStray = (said: Sentence[]): boolean => {
    const [fit, back] = [ranking.fit(said), turnsBack(said, scene)];
    // A review is a matter of its own, though it has the words of the talk before it.
    if (isOfReview && back >= FAR) return true;
    // The request that began the discussion was found by the subject's words.
    if (said === scene.origin?.sentences) return false;
    const missesSubject = terms.stems.size > 1 && said.every((one) => sharedStems(one.terms, terms) === 0);
    return missesSubject && fit < LIKELY && (back >= FAR || (back > 1 && wordsOf(said) === 0));
  };
  const [origin = [], earlier = []] = [leadUp.origin, leadUp.earlier].map((said) => (isStray(said) ? [] : said));
  if (origin.length === 0 || earlier.length === 0) return { origin, earlier };
  // Of two, one is enough where the other is in doubt.
  const isCommand = earlier[0]?.text.startsWith("/") === true;
  if (isCommand || (ranking.fit(earlier) < DOUBTFUL && wordsOf(earlier) < LINKED)) return { origin, earlier: [] };
  const isOutdated = ranking.fit(origin) < UNLIKELY && turnsBack(origin, scene) >= FAR;
  return { origin: isOutdated ? [] : origin, earlier };
}

/** Infinite for a prompt from before the messages that were gathered. */
function turnsBack(said: Sentence[], { passages }: Scene): number {
  return passages[indexOfMessage(said, passages)]?.turnsBack ?? Number.POSITIVE_INFINITY;
}
