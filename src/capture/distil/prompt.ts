// Whether a prompt says enough by itself.
import { asksForChange, fold, withoutInterjection } from "./cues.ts";
import type { Sentence } from "./dialogue.ts";
import { textOf } from "./excerpt.ts";
import { OF_PROCESS } from "./kind.ts";
import { wordCount } from "./prose.ts";
import type { Ranking } from "./ranking.ts";
import { termsOf } from "./terms.ts";
import { wordingOf } from "./wording.ts";

export const BARE_WORDS = 5;
/** About two telling words in common with the change. */
const LINKED = 0.7;
/** Past this many words a prompt says enough, even if it starts with "yes". */
export const FULL_WORDS = 22;
/** "Yes" often comes with orders on how to work. */
const LONGEST_ASSENT = 30;
const FOLLOWS_UP =
  /^\W*(?:y|yes|yep|yeah|yup|ok|okay|sure|no|nope|go|do|great|good|sounds|agreed?|right|continue|proceed)\b|\b(?:it|that(?! (?:the|an?|we|i|you|once|all|no)\b)|this(?! (?:branch|repo|pr|project)\b)|these|those|them|both|option \w|(?<=(?:first|second|third|last|other|your|the) )option|above|again|still|the (?:(?:following )?plan|rest|others?|same|fix(?:es)?|issues?|findings?|comments?|suggestions?|first|second|third|latter|former))\b|(?:^|[\s#])\d\b/;
const ACCEPTS =
  /^\W*(?:(?:y|yes|yep|yeah|yup|sure|agreed|sounds good|(?:it'?s )?perfect)\b|(?:(?:ok|okay|then|please|let'?s|can you)\W+)*(?:go\b(?! (?:to|through|back|with))|(?:do|implement|add|fix|apply|patch|try|make) (?:it|this|that|these|them|both|all|the (?:fix|change))\b))/;
/** After "yes", these change what was offered or turn it down. */
const AMENDS = /\b(?:but|instead|though|rather|my way|the (?:latter|other))\b|^[^.!?]*(?:\b(?:no|not)\b|n't\b)/;
const POINTS_AT_REVIEW =
  /\b(?:pr|review|\w*bot|copilot|new|another) (?:comments?|feedback)\b(?!:)|\b(?:new|another) (?:\w+bot|review)\b|\bcomments? on (?:the pr|http)/;
const TAKES_UP_FINDINGS =
  /\b(?:fix|ad+ress|resolve|tackle|handle|go through) (?:them|these|those|the rest|(?:\w+ ){0,3}(?:issues|findings|suggestions|points|problems|gaps|nits))\b/;
const ASKS_SAME =
  /^\W*(?:(?:now|and|ok|okay|then|great|good|finally|also|please|let'?s|(?:can|could) (?:you|we))\W+)*(?:(?:do|apply|add) the same\b(?!(?: \w+)? (?:as|that)\b)|(?:do|apply) (?:that|this|it) (?:to|for|in|with) .*\b(?:too|as well)\b|(?:the )?same (?:thing )?(?:for|in|with|there)\b)|\bneeds? (?:a|the same|this|that) (?:change|fix) (?:too|as well)\b/;
const OF_CHECKS =
  /^(?:fix )?(?:\w+ )?(?:lint\w*|tests?|ci|build)\b(?: \w+){0,2}(?: (?:fail|error|broke)\w*)?\W*$|^[^.]{0,80}\bthese (?:lint\w*|test|ci|build|compil\w+) (?:error|failure|issue)s:$/;

export function isBare(sentences: readonly Sentence[]): boolean {
  return wordCount(textOf(sentences)) <= BARE_WORDS;
}

/** "lint fails" and "add a timeout" are short, but answer nothing. */
export function opensMatter(prompt: string): boolean {
  const plain = fold(prompt);
  return (
    reportsFailure(prompt) ||
    (pointsAtReview(prompt) && !ACCEPTS.test(plain)) ||
    (asksForChange(withoutInterjection(prompt)) && !FOLLOWS_UP.test(plain) && termsOf(prompt).stems.size > 1)
  );
}

export function standsAlone(prompt: Sentence[]): boolean {
  const text = textOf(prompt);
  return !isBare(prompt) && (wordCount(text) > FULL_WORDS || !FOLLOWS_UP.test(fold(text)));
}

/** It says how to go about the work, in words that the change does not have. */
export function onlyDirects(sentence: Sentence, ranking: Ranking): boolean {
  return wordingOf(sentence).process > OF_PROCESS && (ranking.of(sentence)?.links.changeWords ?? 0) < LINKED;
}

/** It says yes to what the agent has just put forward. */
export function accepts(prompt: Sentence[]): boolean {
  const text = textOf(prompt);
  return wordCount(text) <= LONGEST_ASSENT && ACCEPTS.test(fold(text)) && !AMENDS.test(fold(text));
}

/** "Address them" names no fault, and leaves that to the agent's last reply. */
export function takesUpFindings(prompt: Sentence[]): boolean {
  const text = textOf(prompt);
  return wordCount(text) <= LONGEST_ASSENT && TAKES_UP_FINDINGS.test(fold(text));
}

/** "Now do the same in the invoice" has the reason of the request before it. */
export function asksSame(prompt: Sentence[]): boolean {
  const text = textOf(prompt);
  return wordCount(text) <= FULL_WORDS && ASKS_SAME.test(fold(text));
}

/** The reason stands in a review, which the agent has yet to read. */
export function pointsAtReview(text: string): boolean {
  return POINTS_AT_REVIEW.test(fold(text)) && wordCount(text) <= FULL_WORDS;
}

/** "The tests fail" is about code that was written, whatever was said since. */
export function reportsFailure(prompt: string): boolean {
  return OF_CHECKS.test(fold(prompt));
}
