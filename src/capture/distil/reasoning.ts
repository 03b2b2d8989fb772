import {
  fold,
  givesCause,
  isDemand,
  isDoubtful,
  namesObstacle,
  passedOver,
  rejectsAlternative,
  statesChange,
} from "./cues.ts";
import { isPersons, type Sentence } from "./dialogue.ts";
import { OF_PROCESS } from "./kind.ts";
import { asStatement, type Quote, quoteOf } from "./quotable.ts";
import type { Candidate, Ranking } from "./ranking.ts";
import { sharedStems } from "./terms.ts";
import { wordingOf } from "./wording.ts";

export interface Reasons {
  /** What the agent said of this file, and of the work that it is a part of. */
  ofFile: string[];
  ofWork: string[];
  rejected: string[];
  constraints: string[];
}

/** What the reasons are chosen for. */
export interface Setting {
  /** The sentences that are in the entry already. */
  shown: readonly Sentence[];
  /** The commit changes only this file. */
  isAlone: boolean;
  isLarge: boolean;
  /** Its first edit is in a call of its own, so what leads up to an edit is about this file. */
  isOnlyEdit: boolean;
  /** It ticks the boxes of a checklist, and what was said is about the work that they stand for. */
  onlyTicks: boolean;
}

interface Option {
  sentence: Sentence;
  quote: Quote;
  fits: number;
  explains: number;
  isOwn: boolean;
}

const UNDER_CHECKS = /^(?:\w+ ){0,2}(?:verif(?:y|ication|ied)|test plan)\b[^.]{0,30}$/m;
const ONLY_AN_IDEA =
  /^(?:maybe|perhaps|alternatively|(?:the|an|another|one) (?:alternative|other option) (?:would|is))\b/;
const REASONING_CHARS = 600;
const MOST_QUOTES = 3;
const MOST_LISTED = 2;
const MOST_READ = 8;
/** How likely a sentence has to be to fit: at all, where the request gives the reason already, and as a constraint. */
const POSSIBLE = 0.5;
const LIKELY = 0.62;
const SURE = 0.85;
const OF_THE_WORK = 0.82;
/** A sentence that is not true of the file costs more than a true one gains. */
const HARM = 2.2;
/** What a further reason adds to an entry, and a sentence about this very file. */
const MORE_REASON = 0.06;
const MORE_OF_FILE = 0.05;

/** Picks the sentences that make it likeliest that the entry gives a reason and that all of it is true. */
export function chooseReasons(candidates: Candidate[], ranking: Ranking, setting: Setting): Reasons {
  const options = optionsAmong(candidates, ranking, setting);
  const given = ranking.reason(setting.shown);
  const chosen: Option[] = [];
  while (chosen.length < MOST_QUOTES) {
    const used = [...setting.shown.filter((one) => !isPersons(one)), ...chosen.flatMap(({ quote }) => quote.sentences)];
    const room = chosen.reduce((left, { quote }) => left - quote.text.length, REASONING_CHARS);
    const least = chosen.length > 0 ? worthOf(chosen, given) : given * LIKELY ** HARM;
    const next = options
      .map((option) => ({ option, worth: worthOf([...chosen, option], given) }))
      .filter(({ option, worth }) => worth > least && (chosen.length === 0 || option.quote.text.length <= room))
      .sort((a, b) => b.worth - a.worth)
      .find(({ option }) => !option.quote.sentences.some((one) => used.some((other) => saysTheSame(one, other))));
    if (!next) break;
    chosen.push(next.option);
  }

  const texts = (test: (option: Option) => boolean): string[] =>
    options.filter(test).map(({ quote }) => (quote.isVerbatim ? quote.text : asStatement(quote.text)));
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
    rejected: [
      ...listed(LIKELY, rejectsAlternative).slice(0, MOST_LISTED),
      ...chosen.flatMap(({ sentence }) => passedOver(sentence.text) ?? []).map(asStatement),
    ],
    constraints: listed(SURE, (text) => /\bmust\b/.test(text) && isDemand(text)).slice(0, 1),
  };
}

/** The agent's sentences that can stand in the entry, in the order they were said. */
function optionsAmong(candidates: Candidate[], ranking: Ranking, setting: Setting): Option[] {
  const { shown, isAlone, isLarge, isOnlyEdit, onlyTicks } = setting;
  const likely = candidates.filter(
    (item) =>
      (item.fits >= POSSIBLE || opensAccount(item)) &&
      !isPersons(item.sentence) &&
      !item.links.isSubject &&
      !addressesSubagent(item.sentence) &&
      !saysNothing(item.sentence) &&
      !shown.includes(item.sentence) &&
      !isOfOtherWork(item),
  );
  const promise = (item: Candidate): number => item.fits + item.explains * 0.2 + (opensAccount(item) ? 1 : 0);
  const read = likely.toSorted((a, b) => promise(b) - promise(a)).slice(0, MOST_READ);
  return likely.flatMap((item) => {
    const { sentence, explains } = item;
    const isOwn = !onlyTicks && (isAlone || isOfFile(item, isOnlyEdit));
    const fits = !isOwn && opensAccount(item) ? Math.max(item.fits, OF_THE_WORK) : item.fits * trustIn(item, isLarge);
    const quote =
      fits >= POSSIBLE && read.includes(item) && (isOwn || isOfWork(item) || isSurelyTrue(item))
        ? quoteOf(item, ranking)
        : undefined;
    return quote ? { sentence, quote, fits, explains, isOwn } : [];
  });
}

/** The first words of the commit's body are true of the work, whatever they share with one file. */
function opensAccount({ sentence, links }: Candidate): boolean {
  return links.opensBody === 1 && sentence.first && !sentence.listed && !links.namesOthers;
}

/** It only names a file, tells how the work went, or is a step of a test by hand. */
function saysNothing(sentence: Sentence): boolean {
  const { onlyPoints, process } = wordingOf(sentence);
  return onlyPoints === 1 || process > OF_PROCESS || UNDER_CHECKS.test(fold(`${sentence.heading}\n${sentence.lead}`));
}

function addressesSubagent({ role, text }: Sentence): boolean {
  return role === "intent" && /^your? /i.test(text);
}

/** An option that was only listed, or the report of an earlier turn's edits. */
function isOfOtherWork({ sentence: { text, lead }, links, place }: Candidate): boolean {
  const isOption = (/\b(?:options?|either)\b.*:$/i.test(lead) || ONLY_AN_IDEA.test(fold(text))) && !links.picked;
  return isOption || (place.earlierReport === 1 && !links.picked && (statesChange(text) || /\bnow\b/.test(text)));
}

/** `given` is the chance that the rest of the entry gives the reason. */
function worthOf(options: Option[], given: number): number {
  let [allFit, noReason, extra] = [1, 1 - given, options.some(({ isOwn }) => isOwn) ? MORE_OF_FILE : 0];
  for (const { fits, explains } of options) {
    allFit *= fits ** HARM;
    noReason *= 1 - explains * 0.9;
    extra += explains * MORE_REASON;
  }
  return allFit * (1 - noReason + extra);
}

/** What is left of a sentence's chance for the ways in which a true one may still mislead. */
function trustIn({ sentence: { role, text }, place }: Candidate, isLarge: boolean): number {
  // Thinking tries things out, a brief says what to look for, and a guess is often taken back.
  const voice = (role === "thinking" ? 0.9 : role === "intent" ? 0.7 : 1) * (isDoubtful(text) ? 0.85 : 1);
  // An earlier report is of earlier work, and what comes up midway is a detail of a large change.
  const time = place.earlierReport ? 0.8 : place.midway ? (isLarge ? 0.8 : 0.93) : 1;
  return voice * time * (namesObstacle(text) ? 0.85 : 1);
}

/** Its own words or its place tie it to this file, and not only to the work as a whole. */
function isOfFile({ links, place }: Candidate, isOnlyEdit: boolean): boolean {
  if (links.namesFile || links.underFile) return true;
  if (links.namesOthers) return false;
  if (links.ofSameKind && (place.forTest || links.rival < 0.3)) return true;
  if (links.namesElsewhere) return false;
  if (links.lastBeforeEdit && isOnlyEdit) return true;
  // Tests and documents share their words with the code that they are about.
  if (place.forTest || place.forDoc) return false;
  return (
    links.sharedNames > links.foreignNames ||
    (links.foreignNames === 0 && links.changeShare >= 0.7 && links.rival < 0.2)
  );
}

/** Anything else is as likely the reason for another file's edit. */
function isOfWork({ sentence, links, place }: Candidate): boolean {
  const { diagnoses, underProblem, problem, purpose } = wordingOf(sentence);
  // One of a list of changes is a part of the work.
  if (sentence.listed && statesChange(sentence.text) && links.subjectWords < 1) return false;
  // Further into the paragraph come the details.
  const opens = sentence.first || problem + purpose > 0.35 ? links.opensBody + links.opensSummary : 0;
  return opens + underProblem + (diagnoses && !place.midway ? 1 : 0) > 0 || links.subjectWords >= 0.5;
}

function isSurelyTrue({ fits, links }: Candidate): boolean {
  return fits >= SURE && links.rival < 0.1 && !links.namesOthers && !links.namesElsewhere;
}

function saysTheSame(a: Sentence, b: Sentence): boolean {
  const addsCause = givesCause(a.text) && !givesCause(b.text);
  const shared = sharedStems(a.terms, b.terms);
  const enough = Math.min(a.terms.stems.size, Math.max(b.terms.stems.size, 4)) * (addsCause ? 1 : 0.55);
  return a.text === b.text || shared > enough;
}
