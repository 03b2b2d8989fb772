// What the agent put forward at the end of its reply, which "yes" accepts.
import { after, fold, isChore, isNarration } from "./cues.ts";
import type { Sentence } from "./dialogue.ts";
import { asStatement, cleaned, type Quote, quoteOf } from "./quotable.ts";
import type { Ranking } from "./ranking.ts";
import type { Scene } from "./scene.ts";
import { isGoAhead } from "./standing.ts";
import { termsOf } from "./terms.ts";

const OFFER =
  /^(?:(?:do you )?want me to|would you like me to|sh(?:ould|all) i|if you(?: want|'d like| like)[^,]*, (?:i can|the next step is(?: to)?)|the next (?:\w+ )?step(?:, [^,]*,)? (?:is|would be)(?: to)?) (?:also |just )?/;
/** "Do that" and "fix any of these" point at something further up. */
const POINTS_UP =
  /^(?:go ahead|proceed|continue|(?:\w+ ){1,2}(?:it|this|that|these|those|them|any|all|both|the (?:fix|changes?))\b)/;
const RECOMMENDS =
  /\b(?:i(?:'d| would) (?:suggest|recommend)|(?:cleaner|cleanest|better|simplest|right) (?:approach|fix|way)|one option is|we could)\b|^(?:i would|the fix is|(?:my )?recommendation)\b/;
const FIX_HEADING = /^(?:the |my |proposed |suggested |recommended )?(?:fix|solution|recommendation|proposal)\b/;
const SAYS_WHAT_FOR = /^(?:that|this) (?:would|will|gives|keeps|preserves|avoids)\b/;
/** An offer stands among this many last sentences, not counting lists. */
const CLOSING = 3;
const LEAST_FIT = 0.3;

export function offerIn(
  reply: Sentence[],
  answer: Sentence[],
  ranking: Ranking,
  { topic, purpose }: Scene,
): Quote | undefined {
  const closing = reply.filter(({ listed }) => !listed).slice(-CLOSING);
  const offer = closing.findLast(({ text }) => OFFER.test(fold(text)));
  if (!offer) return recommendationIn(reply, ranking);
  // A plain yes to a choice of two takes the first.
  if (/ or /.test(offer.text) && !isGoAhead(answer)) return undefined;
  const action = after(OFFER, offer.text).replace(/(?:, or .*| now| next| too| I mentioned)?[?.:]$/, "");
  const { stems } = termsOf(action);
  if (POINTS_UP.test(fold(action)) || stems.size < 2) return recommendationIn(reply, ranking);
  const isWork = !isChore(action) && !isNarration(`I'll ${action}`);
  // The person may have asked for something else.
  const isTaken = [...stems].some((stem) => topic.weightOf(stem) > 0 || purpose.terms.stems.has(stem));
  const text = isWork && isTaken ? cleaned(action) : undefined;
  const next = closing[closing.indexOf(offer) + 1];
  if (!text) return undefined;
  return next && SAYS_WHAT_FOR.test(fold(next.text))
    ? { text: `${asStatement(text)} ${next.text}`, sentences: [offer, next] }
    : { text, sentences: [offer] };
}

function recommendationIn(reply: Sentence[], ranking: Ranking): Quote | undefined {
  const last = reply.findLast(
    ({ text, heading, previous }) =>
      RECOMMENDS.test(fold(text)) || (previous?.isHeading && FIX_HEADING.test(fold(heading))),
  );
  const item = ranking.of(last);
  return item && item.fits >= LEAST_FIT && ranking.sharedWords(item.sentence) > 0 ? quoteOf(item, ranking) : undefined;
}
