// A change often ends a long discussion, and only the request that began it says what it is for.
import type { Turn } from "../../../providers/session.ts";
import { isErrand } from "./cues.ts";
import type { Dialogue, Sentence } from "./dialogue.ts";
import { excerpt, textOf } from "./excerpt.ts";
import { wordCount } from "./prose.ts";
import type { Purpose } from "./scene.ts";

export interface Origin {
  sentences: Sentence[];
  /** It has one word of the subject only, and is known by its place. */
  isGuess: boolean;
}

export const TURNS_BACK = 24;
const FEWEST_WORDS = 12;
/** A prompt this long states its own matter. */
const FULL_REQUEST = 40;
/** How many of the subject's words a request must have if the discussion began with another. */
const LEAST_OF_LATER = 3;
const ORIGIN_CHARS = 400;

/** The first request since other code was written that speaks of what the commit's subject does. */
export function originOf(dialogue: Dialogue, turn: Turn, { terms, turns }: Purpose): Origin | undefined {
  if (terms.stems.size === 0 || wordCount(textOf(dialogue.prompt(turn))) > FULL_REQUEST) return undefined;
  const before = dialogue.before(turn, TURNS_BACK);
  const end = before.findIndex((one) => !turns.has(one) && writesCode(one));
  const talk = before.slice(0, end < 0 ? undefined : end).reverse();
  const sharedBy = (sentences: Sentence[]): number =>
    [...terms.stems].filter((stem) => sentences.some((one) => one.terms.stems.has(stem))).length;
  let isFirst = true;
  for (const earlier of talk) {
    const sentences = dialogue.prompt(earlier);
    const text = textOf(sentences);
    if (wordCount(text) <= FEWEST_WORDS || isErrand(text)) continue;
    const shared = sharedBy(sentences);
    // A request that was carried out has an entry of its own.
    if (shared >= (isFirst ? 1 : LEAST_OF_LATER) && !writesCode(earlier) && (shared > 1 || !sentences[0]?.afterGap)) {
      const worth = (one: Sentence): number => sharedBy([one]) + (sentences.indexOf(one) < 3 ? 0.9 : 0);
      return { sentences: excerpt(sentences, worth, ORIGIN_CHARS), isGuess: shared === 1 };
    }
    isFirst = false;
  }
  return undefined;
}

/** Design notes and plans are a part of the discussion. */
function writesCode({ steps }: Turn): boolean {
  return steps.some((step) => step.kind === "edit" && !step.path.endsWith(".md"));
}
