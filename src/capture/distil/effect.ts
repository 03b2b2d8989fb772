import { asksForChange, fold, isDoubtful, isProcedural, refersBack, statesChange, statesWish } from "./cues.ts";
import type { Dialogue, Sentence } from "./dialogue.ts";
import { bareStatement } from "./headline.ts";
import { wordCount } from "./prose.ts";
import type { Weighed } from "./remarks.ts";
import { asksForOtherWork, type Request } from "./request.ts";
import { onlyPoints, type Terms, type Topic, termsOf } from "./topic.ts";

/** A short statement of what a change does, and how well it would serve as its title. */
export interface Effect {
  text: string;
  terms: Terms;
  worth: number;
  /** It tells of one step of the work, not of the whole. */
  isDetail?: boolean;
}

const LABEL = /^(?:(?:[Ii]mplementation )?[Pp]lan|[\w/-]+(?:\([^)]*\))?!?(?=: [a-z`-])): /;
const TOUCH_UP = /^(?:chang|fix|renam|remov|correct|clarif|us)/;
const TIDYING = /\bimports?\b|\bfor clarity\b/;
const VAGUE =
  /^\S+ (?:it|this|that|these|those|them|both|all)\b|\b(?:feedback|comments?|findings?|(?:the|these|all) issues|review|now)$|^(?:used|keep|avoid|found|looking)|\bfollowing plan|\bshould be fine|\bwondering\b|\bthe rest\b|\b(?:open|bugbot|pr) comments?\b|\blines? \d|\breview (?:feedback|comments)/;

/** `text` as a candidate, marked down for whatever would make it a poor title. */
export function effectOf(said: string, worth: number): Effect {
  const text = bareStatement(said.replace(LABEL, ""));
  const terms = termsOf(text);
  const words = wordCount(text);
  const flaws =
    (words < 3 || onlyPoints(text) ? 3 : words < 5 ? 0.5 : 0) +
    (terms.stems.size < 3 ? 1.2 : 0) +
    (text.length > 90 ? 0.6 : 0) +
    (/(?:\b(?:for|creates|following\b.*|now \w+)):$/.test(said) ? 2 : 0) +
    (VAGUE.test(fold(text)) || refersBack(text) ? 2.5 : 0);
  return { text, terms, worth: worth - flaws };
}

/** All that could be the title of one turn's change to one file, best first. `isLarge` is in lines added. */
export function effectsIn(
  dialogue: Dialogue,
  request: Request,
  remarks: Weighed[],
  topic: Topic,
  isLarge: boolean,
): Effect[] {
  const effects: Effect[] = [];
  const offer = (sentence: Sentence | undefined, worth: number, isDetail?: boolean): void => {
    if (sentence && dialogue.mayStore(sentence)) effects.push({ ...effectOf(sentence.text, worth), isDetail });
  };
  const asks = (sentence: Sentence | undefined): boolean => asksForChange(bareStatement(sentence?.text ?? ""));
  for (const sentence of request.prompt.slice(0, request.standsAlone ? 3 : 1)) {
    if (asksForOtherWork(sentence, request, topic)) continue;
    offer(
      sentence,
      (asks(sentence) ? 3.8 : statesWish(sentence.text) && !isProcedural(sentence.text) ? 2.2 : 0.8) -
        (request.standsAlone ? 0 : 1) -
        (sentence.previous ? 0.4 : 0),
    );
  }
  const [proposal] = request.proposal;
  offer(
    proposal,
    proposal?.isHeading && proposal.role === "plan" ? 4.5 : asks(proposal) ? 3 : proposal?.label ? 2.4 : 0.3,
  );
  offer(request.earlier[0], asks(request.earlier[0]) ? 2 : 0.3);
  for (const { sentence, text, relevance, position, bearing, isTied } of remarks) {
    if (!isTied || bearing.foreignNames > bearing.sharedNames || !statesChange(text)) continue;
    if (relevance < 1 || position === "outside" || position === "earlier" || bearing.isElsewhere()) continue;
    // One of several ways that are still being weighed.
    if (position !== "closing" && position !== "commit" && (isDoubtful(text) || / or | like /.test(text))) continue;
    const reported = position === "closing" || position === "commit" ? 0.6 : 0;
    // "Stores the setting in…" describes one part of the result.
    const describes = /^\w+[^s\W]s /.test(fold(text)) ? 1.3 : 0;
    const unrelated = bearing.score < 0.5 ? 1 : 0;
    const touchesUp = isLarge && TOUCH_UP.test(fold(bareStatement(text))) ? 1.5 : 0;
    const standing =
      reported -
      describes -
      touchesUp -
      unrelated -
      (sentence.role === "thinking" ? 0.5 : 0) -
      (sentence.listed ? 0.3 : 0);
    const isDetail = position !== "closing" || sentence.listed || sentence.block > 1;
    const tidies = TIDYING.test(fold(text)) ? 2.5 : 0;
    offer(sentence, 1.6 + Math.min(relevance, 4) * 0.45 + standing - tidies, isDetail);
  }
  return effects.sort((a, b) => b.worth - a.worth);
}
