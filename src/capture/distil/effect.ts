import { remembered } from "../../support/collections.ts";
import { asksForChange, fold, isDoubtful, refersBack, statesChange } from "./cues.ts";
import { isPersons, type Sentence } from "./dialogue.ts";
import { bareStatement, fitLine, TITLE_WIDTH, withoutPlea } from "./headline.ts";
import { OF_PROCESS } from "./kind.ts";
import { chanceOf, weigh } from "./odds.ts";
import { wordCount } from "./prose.ts";
import { cleaned, FILE_LABEL, leavesOpen } from "./quotable.ts";
import type { Candidate } from "./ranking.ts";
import { onlyPoints, type Terms, termsOf } from "./terms.ts";
import { SUMS_UP } from "./weights.ts";
import { OF_STEPS, wordingOf } from "./wording.ts";

/** A short statement of what a change does, and how well it would serve as its title, up to about 1. */
export interface Effect {
  text: string;
  terms: Terms;
  worth: number;
}

const PLACEHOLDER_CHARS = 6;
const MOST_READ = 4;
/** A request is of the whole, where a report is often of one step. */
const ASKED_LEAD = 0.12;
/** So is the option that the person picked. */
const PICKED = 0.6;
const LEAST_FIT = 0.55;
const NOT_OF_WHOLE =
  /^(?:(?:I|We|Fixed in|The fix (?:is|was)|The (?:main )?change) |\S+\[bot\] |\w+ \()|\b(?:your|that behaviou?r|this instead|imports?)\b/;
const LABEL =
  /^(?:(?:[Ii]mplementation )?[Pp]lan|(?:Change|Edit|Commit|Step|Task) \d+|[\w/-]+(?:\([^)]*\))?!?(?=: [a-z`-])|[a-z][\w/-]*(?:, [a-z][\w/-]*)*(?:\([^)]*\))?!?|Fix(?=: [A-Z])): |^(?:Change|Edit|Step|Task) \d+ [—–-] /;
/** As a subject, "Keep the cache" names a change. In the talk it is a means, or what was not changed. */
const LEAVES_AS_IS = /^(?:used|keep|kept|avoid|found|looking)/;
const VAGUE =
  /^\S+ (?:it|this|that|these|those|them|both|all|everything)\b|\b(?:feedback|(?:review|pr|open|bugbot) comments?|findings?|(?:the|these|all) issues|review|now|work)$|\bfollowing plan|\bshould be fine|\bwondering\b|\bthe rest\b|\blines? \d|\b(?:review|pr) (?:feedback|comments|findings)|^address(?:ed)? .*\breview\b|(?<![\w/])#\d{1,2}\b/;

/** `text` as a candidate, marked down for whatever would make it a poor title. */
export function effectOf(said: string, worth: number): Effect {
  const text = bareStatement(said.replace(FILE_LABEL, "").replace(LABEL, ""));
  const terms = termsOf(text);
  const words = wordCount(text);
  const flaws =
    (words < 3 || onlyPoints(text) ? 0.5 : words < 4 ? 0.1 : 0) +
    (terms.stems.size < 3 ? 0.1 : 0) +
    (/(?:\b(?:for|creates|with|covering|following\b.*|now \w+)):$/.test(said) ? 0.3 : 0) +
    (VAGUE.test(fold(text)) || refersBack(text) ? 0.45 : 0);
  return { text, terms, worth: worth - flaws };
}

/** A subject such as "wip", "fix" or "option 3" says nothing at all, nor does markup that a script put there. */
export function isPlaceholder({ text }: Effect): boolean {
  const isShort = text.length <= PLACEHOLDER_CHARS && wordCount(text) < 3;
  return isShort || /^(?:option|step|part|try|take|round) \w$|^<[\w-]+> /i.test(text);
}

/** The sentences that could be a better title for one turn's change to one file than one of `least` worth. */
export function effectsIn(candidates: Candidate[], least: number): Effect[] {
  return candidates
    .filter(({ fits, links, place }) => fits >= LEAST_FIT && !links.isSubject && !place.earlierReport)
    .filter(({ sentence, links }) => !links.namesOthers && !links.namesElsewhere && sentence.terms.files.length < 3)
    .map((item) => ({ item, worth: item.fits * (isAsked(item.sentence) ? 0.8 : 0.55 + item.titles * 0.5) }))
    .filter(({ worth }) => worth > least)
    .sort((a, b) => b.worth - a.worth)
    .slice(0, MOST_READ)
    .flatMap(({ item: { sentence, place }, worth }) => {
      const effect = asTitle(sentence);
      // A later turn may have taken back what an earlier one asked for.
      const isDated = place.earlier && !sentence.isHeading;
      return effect
        ? { text: effect.text, terms: effect.terms, worth: worth + effect.worth - (isDated ? 0.15 : 0) }
        : [];
    });
}

/** The sentences that could say what a whole commit does, from those ranked for its main files. */
export function wholesIn(candidates: Candidate[]): Effect[] {
  const chance = ({ sentence, links, place, fits }: Candidate): number =>
    fits *
    Math.sqrt(
      chanceOf(SUMS_UP.base + weigh(SUMS_UP, links) + weigh(SUMS_UP, place) + weigh(SUMS_UP, wordingOf(sentence))),
    );
  const worthOf = (item: Candidate): number => {
    const { sentence, links, place } = item;
    const isPicked = links.picked === 1 && place.beforeBarePrompt === 1 && sentence.first;
    return Math.max(chance(item) + (isAsked(sentence) ? ASKED_LEAD : 0), isPicked ? PICKED : 0);
  };
  return candidates
    .filter(({ fits, links }) => fits >= LEAST_FIT / 2 && !links.isSubject)
    .map((item) => ({ sentence: item.sentence, worth: worthOf(item) }))
    .sort((a, b) => b.worth - a.worth)
    .slice(0, 2 * MOST_READ)
    .flatMap(({ sentence, worth }) => {
      const effect = asTitle(sentence);
      return effect ? { text: effect.text, terms: effect.terms, worth: worth + effect.worth * 0.6 } : [];
    });
}

/** Its worth is what the wording takes off. */
const asTitle = remembered((sentence: Sentence): Effect | undefined => {
  const said = isAsked(sentence) ? withoutPlea(sentence.text) : cleaned(sentence.text);
  if (!said || (leavesOpen(said) && !isAsked(sentence))) return undefined;
  const { text, terms, worth } = effectOf(said, 0);
  const saysChange = isPersons(sentence)
    ? asksForChange(text)
    : isAsked(sentence) || (statesChange(text) && !/^\w+[^s\W]s /.test(text));
  const cut = text.length > TITLE_WIDTH ? fitLine(text, TITLE_WIDTH) : "";
  const isStep = OF_STEPS.test(fold(text)) || NOT_OF_WHOLE.test(text);
  const flaws =
    (isStep || isDoubtful(text) ? 0.3 : 0) +
    (saysChange ? 0 : /\bnow\b/.test(text) && !isPersons(sentence) ? 0.15 : 0.4) +
    (wordingOf(sentence).process > OF_PROCESS || /\b(?:commit|branch) (?:message|subject|to|for)\b/i.test(text)
      ? 0.3
      : 0) +
    (LEAVES_AS_IS.test(fold(text)) ? 0.45 : 0) +
    (cut.includes("… ") ? 0.4 : cut.includes("…") ? 0.15 : 0);
  return { text, terms, worth: worth - flaws };
});

/** The person's words, or the title of a plan that they accepted. */
function isAsked(sentence: Sentence): boolean {
  return isPersons(sentence) || (sentence.isHeading && sentence.role === "plan" && !sentence.previous);
}
