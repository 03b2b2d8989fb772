import { givesCause, isDemand, passedOver, rejectsAlternative, statesChange } from "./cues.ts";
import { isPersons, type Sentence } from "./dialogue.ts";
import { OF_PROBLEM } from "./kind.ts";
import { type Option, optionsAmong, type Setting, SURE } from "./options.ts";
import { onlyDirects, pointsAtReview } from "./prompt.ts";
import { asStatement } from "./quotable.ts";
import type { Candidate, Ranking } from "./ranking.ts";
import { sharedStems } from "./terms.ts";
import { statesProblem } from "./wording.ts";

export interface Reasons {
  /** What the agent said of this file, and of the work that it is a part of. */
  ofFile: string[];
  ofWork: string[];
  /** What those two are made of. */
  sentences: Sentence[];
  rejected: string[];
  constraints: string[];
}

const REASONING_CHARS = 600;
const MOST_QUOTES = 3;
const MOST_LISTED = 2;
/** How likely a sentence has to be to fit: where the request gives the reason already, and as the problem. */
const LIKELY = 0.62;
const PROBLEM_FITS = 0.66;
/** Where nothing else is this likely to be the reason, a hint at a problem will do. */
const UNEXPLAINED = 0.4;
const HINTS_AT_PROBLEM = 0.3;
/** A sentence that is not true of the file costs more than a true one gains. */
const HARM = 2.2;
/** What a further reason adds to an entry, and a sentence about this very file. */
const MORE_REASON = 0.06;
const MORE_OF_FILE = 0.05;
/** One sentence seldom covers a change of many lines. */
const MORE_OF_WIDE = 0.1;

export function chooseReasons(candidates: Candidate[], ranking: Ranking, setting: Setting): Reasons {
  const options = optionsAmong(candidates, ranking, setting);
  const chosen = choose(options, ranking, setting);
  const texts = (test: (option: Option) => boolean): string[] =>
    options.filter(test).map(({ sentence, quote }, at, all) => {
      const goesOn =
        quote.item !== undefined &&
        all[at - 1]?.quote.item !== undefined &&
        all[at - 1]?.sentence.lead === sentence.lead;
      return quote.isVerbatim ? quote.text : asStatement((goesOn && quote.item) || quote.text);
    });
  const listed = (least: number, test: (text: string) => boolean): string[] =>
    texts(
      (one) =>
        one.fits >= least &&
        one.isOwn &&
        one.sentence.role !== "thinking" &&
        one.quote.sentences.length === 1 &&
        !chosen.some(({ sentence }) => saysTheSame(one.sentence, sentence)) &&
        test(one.quote.text),
    );
  return {
    ofFile: texts((option) => chosen.includes(option) && option.isOwn),
    ofWork: texts((option) => chosen.includes(option) && !option.isOwn),
    sentences: chosen.flatMap(({ quote }) => quote.sentences),
    rejected: [
      ...listed(LIKELY, rejectsAlternative).slice(0, MOST_LISTED),
      ...chosen.flatMap(({ sentence }) => passedOver(sentence.text) ?? []).map(asStatement),
    ],
    constraints: listed(SURE, (text) => /\bmust\b/.test(text) && isDemand(text)).slice(0, 1),
  };
}

/** Picks the sentences that make it likeliest that the entry gives a reason and that all of it is true. */
function choose(options: Option[], ranking: Ranking, setting: Setting): Option[] {
  const given = ranking.reason(setting.shown.filter((one) => !onlyDirects(one, ranking) && !pointsAtReview(one.text)));
  const retold = setting.shown.filter((one) => !isPersons(one));
  const chosen: Option[] = [];
  const isSaid = (one: Sentence): boolean =>
    chosen.some(({ quote }) => quote.sentences.some((other) => saysTheSame(one, other))) ||
    retold.some((other) => addsLittle(one, other));
  // A list is worth quoting though one of its items is known.
  const isNews = ({ sentence, quote: { sentences } }: Option): boolean =>
    !isSaid(sentence) && sentences.filter(isSaid).length < sentences.length / 2;
  while (chosen.length < MOST_QUOTES) {
    const room = chosen.reduce((left, { quote }) => left - quote.text.length, REASONING_CHARS);
    const least = chosen.length > 0 ? worthOf(chosen, given, setting) : given * LIKELY ** HARM;
    const next = options
      .map((option) => ({ option, worth: worthOf([...chosen, option], given, setting) }))
      .filter(({ option, worth }) => worth > least && (chosen.length === 0 || option.quote.text.length <= room))
      .sort((a, b) => b.worth - a.worth)
      .find(({ option }) => isNews(option));
    if (!next) break;
    chosen.push(next.option);
  }
  // No reason is whole without what was wrong, nor without what this file does about it.
  const problem = missingProblem(options, chosen, setting.shown, given);
  if (problem) chosen.push(problem);
  if (!chosen.some(({ isOwn }) => isOwn)) {
    const [own] = options.filter((one) => one.isOwn && one.fits >= SURE && isNews(one)).sort((a, b) => b.fits - a.fits);
    if (own) chosen.push(own);
  }
  const isInList = (one: Option): boolean =>
    chosen.some(
      (other) =>
        other.quote.sentences.includes(one.sentence) && other.quote.sentences.length > one.quote.sentences.length,
    );
  return chosen.filter((one) => !isInList(one));
}

/** The likeliest account of what was wrong, where the entry has none. */
function missingProblem(
  options: Option[],
  chosen: Option[],
  shown: readonly Sentence[],
  given: number,
): Option | undefined {
  // A fault has the words of its remedy, and is news all the same.
  const said = chosen.filter(({ quote }) => !statesChange(quote.text)).flatMap(({ quote }) => quote.sentences);
  if ([...shown, ...said].some(statesProblem)) return undefined;
  const known = [...said, ...shown.filter((one) => !isPersons(one))];
  const isNews = (option: Option): boolean =>
    !chosen.includes(option) &&
    !statesChange(option.quote.text) &&
    !known.some((other) => saysTheSame(option.sentence, other));
  const isExplained = Math.max(given, ...chosen.map(({ explains }) => explains)) >= UNEXPLAINED;
  return options
    .filter(
      (one) => one.problem >= (isExplained ? OF_PROBLEM : HINTS_AT_PROBLEM) && one.fits >= PROBLEM_FITS && isNews(one),
    )
    .sort((a, b) => b.fits * b.problem - a.fits * a.problem)[0];
}

/** `given` is the chance that the rest of the entry gives the reason. */
function worthOf(options: Option[], given: number, { isWide }: Setting): number {
  let [allFit, noReason, extra] = [1, 1 - given, options.some(({ isOwn }) => isOwn) ? MORE_OF_FILE : 0];
  for (const { fits, explains, isOwn } of options) {
    allFit *= fits ** HARM;
    noReason *= 1 - explains * 0.9;
    extra += explains * MORE_REASON + (isWide && isOwn ? MORE_OF_WIDE : 0);
  }
  return allFit * (1 - noReason + extra);
}

function saysTheSame(a: Sentence, b: Sentence): boolean {
  const shared = sharedStems(a.terms, b.terms);
  const enough = Math.min(a.terms.stems.size, Math.max(b.terms.stems.size, 4)) * (addsCause(a, b) ? 0.8 : 0.55);
  return a.text === b.text || shared > enough;
}

/** The reason for a proposal has all of its words, and more. */
function addsLittle(a: Sentence, b: Sentence): boolean {
  return a.text === b.text || (!addsCause(a, b) && sharedStems(a.terms, b.terms) > a.terms.stems.size * 0.6);
}

function addsCause(a: Sentence, b: Sentence): boolean {
  return givesCause(a.text) && !givesCause(b.text);
}
