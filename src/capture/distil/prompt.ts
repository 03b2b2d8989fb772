// Whether a prompt says enough by itself.
import { asksForChange, fold, withoutInterjection } from "./cues.ts";
import type { Sentence } from "./dialogue.ts";
import { textOf } from "./excerpt.ts";
import { wordCount } from "./prose.ts";
import { termsOf } from "./terms.ts";

export const BARE_WORDS = 5;
/** Past this many words a prompt says enough, even if it starts with "yes". */
const FULL_WORDS = 22;
const FOLLOWS_UP =
  /^\W*(?:y|yes|yep|yeah|yup|ok|okay|sure|no|nope|go|do|great|good|sounds|agreed?|right|continue|proceed)\b|\b(?:it|that(?! (?:the|an?|we|i|you|once|all|no)\b)|this(?! (?:branch|repo|pr|project)\b)|these|those|them|both|option \w|(?<=(?:first|second|third|last|other|your|the) )option|above|again|still|the (?:(?:following )?plan|rest|others?|same|fix(?:es)?|issues?|findings?|comments?|suggestions?|first|second|third|latter|former))\b|(?:^|[\s#])\d\b/;
const OPENS_MATTER = /^(?:fix )?(?:\w+ )?(?:lint\w*|tests?|ci|build)\b(?: \w+){0,2}(?: (?:fail|error|broke)\w*)?\W*$/;

export function isBare(sentences: readonly Sentence[]): boolean {
  return wordCount(textOf(sentences)) <= BARE_WORDS;
}

/** "lint fails" and "add a timeout" are short, but answer nothing. */
export function opensMatter(prompt: string): boolean {
  const plain = fold(prompt);
  return (
    OPENS_MATTER.test(plain) ||
    (asksForChange(withoutInterjection(prompt)) && !FOLLOWS_UP.test(plain) && termsOf(prompt).stems.size > 1)
  );
}

export function standsAlone(prompt: Sentence[]): boolean {
  const text = textOf(prompt);
  return !isBare(prompt) && (wordCount(text) > FULL_WORDS || !FOLLOWS_UP.test(fold(text)));
}
