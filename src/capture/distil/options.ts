// Which of the agent's sentences can stand in an entry's Reasoning, and whether as this file's own.
import { after, fold, isDoubtful, namesObstacle, statesChange } from "./cues.ts";
import { isPersons, type Sentence } from "./dialogue.ts";
import { OF_PROCESS } from "./kind.ts";
import { FILE_LABEL, type Quote, quoteOf } from "./quotable.ts";
import type { Candidate, Ranking } from "./ranking.ts";
import { statesProblem, wordingOf } from "./wording.ts";

/** What the reasons are chosen for. */
export interface Setting {
  /** The sentences that are in the entry already. */
  shown: readonly Sentence[];
  /** The commit changes only this file, and so does the turn. */
  isAlone: boolean;
  isOnlyFile: boolean;
  /** The change has a few dozen lines, or many more. */
  isWide: boolean;
  isLarge: boolean;
  /** Its first edit is in a call of its own, so what leads up to an edit is about this file. */
  isOnlyEdit: boolean;
  /** It ticks the boxes of a checklist, and what was said is about the work that they stand for. */
  onlyTicks: boolean;
}

export interface Option {
  sentence: Sentence;
  quote: Quote;
  fits: number;
  explains: number;
  isOwn: boolean;
  /** The chance that it says what was wrong before the work began. */
  problem: number;
}

const UNDER_CHECKS = /^(?:\w+ ){0,2}(?:verif(?:y|ication|ied)|test plan)\b[^.]{0,30}$/m;
const BEFORE_PLACE = /^the (?:\S+ ){1,3}is (?:\w+ed |built )?(?:in|at|on) /;
const OF_PLACE = /^(?:|line|in|at|of|on|\d+)[.:]?$|\w\.\w/;
const OF_WHAT_STAYS =
  /\b(?:(?:did|does|do)(?:n't| not) need (?:any |to be )?(?:chang|updat|fix)\w*|no (?:\w+ )?changes? (?:is |are |was |were )?(?:needed|required))\b|^no (?:\S+ ){1,6}remains?\W*$/;
const ONLY_NOTICES =
  /^(?:there(?:'s| is| are) (?:an? |some |still )*(?:failing tests?|test failures?|(?:formatting|lint|compilation) (?:issue|error)s?)(?: in \S+)?|i (?:found|see) the \S+ (?:method|function|test|file))\W*$/;
const ONLY_AN_IDEA =
  /^(?:maybe|perhaps|alternatively|(?:the|an|another|one) (?:alternative|other option) (?:would|is))\b/;
const MOST_READ = 8;
/** How likely a sentence has to be to fit: at all, and to need no other sign. */
const POSSIBLE = 0.5;
export const SURE = 0.85;
const OF_THE_WORK = 0.82;

/** In the order they were said. */
export function optionsAmong(candidates: Candidate[], ranking: Ranking, setting: Setting): Option[] {
  const { shown, isAlone, isOnlyFile, isLarge, isOnlyEdit, onlyTicks } = setting;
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
  const promise = (item: Candidate): number =>
    item.fits + item.explains * 0.2 + (opensAccount(item) ? 1 : 0) + (tellsProblem(item) ? 0.15 : 0);
  const read = likely.toSorted((a, b) => promise(b) - promise(a)).slice(0, MOST_READ);
  return likely.flatMap((item) => {
    const { sentence, explains } = item;
    const isOwn = !onlyTicks && ((isAlone && isOnlyFile) || isOfFile(item, isOnlyEdit));
    const fits = !isOwn && opensAccount(item) ? Math.max(item.fits, OF_THE_WORK) : item.fits * trustIn(item, isLarge);
    const quote =
      fits >= POSSIBLE &&
      read.includes(item) &&
      (isOwn ||
        (isAlone && !onlyTicks) ||
        isOfWork(item) ||
        isSurelyTrue(item) ||
        (tellsProblem(item) && isOfNoOther(item)))
        ? quoteOf(item, ranking)
        : undefined;
    return quote ? { sentence, quote, fits, explains, isOwn, problem: problemIn(item) } : [];
  });
}

/** The first words of the commit's body are true of the work, whatever they share with one file. */
function opensAccount({ sentence, links, place }: Candidate): boolean {
  // A commit of several turns may be about the others.
  const isOfTurn = place.turnsInCommit === 0 || links.changeShare >= 0.3;
  return links.opensBody === 1 && sentence.first && !sentence.listed && !links.namesOthers && isOfTurn;
}

/** What goes wrong once the work is under way is an obstacle, and no reason for it. */
function problemIn({ sentence, place }: Candidate): number {
  return place.midway || statesChange(sentence.text) || namesObstacle(sentence.text) ? 0 : wordingOf(sentence).problem;
}

function tellsProblem(item: Candidate): boolean {
  return statesProblem(item.sentence) && problemIn(item) > 0;
}

/** It only names a place, tells how the work went or what it left alone, or is a step of a test by hand. */
function saysNothing(sentence: Sentence): boolean {
  const { onlyPoints, process } = wordingOf(sentence);
  const plain = fold(sentence.text);
  return (
    onlyPoints === 1 ||
    onlyPlaces(plain) ||
    OF_WHAT_STAYS.test(plain) ||
    ONLY_NOTICES.test(plain) ||
    process > OF_PROCESS ||
    UNDER_CHECKS.test(fold(`${sentence.heading}\n${sentence.lead}`))
  );
}

/** "The sum is in `total`, at line 4." */
function onlyPlaces(plain: string): boolean {
  const rest = after(BEFORE_PLACE, plain);
  return (
    rest !== plain &&
    rest
      .replace(/`[^`]*`/g, "")
      .split(" ")
      .every((word) => OF_PLACE.test(word))
  );
}

function addressesSubagent({ role, text }: Sentence): boolean {
  return role === "intent" && /^your? /i.test(text);
}

/** An option that was only listed, a test of this code, or the report of an earlier turn's edits. */
function isOfOtherWork({ sentence, links, place }: Candidate): boolean {
  const { text, lead } = sentence;
  const isOption = (/\b(?:options?|either)\b.*:$/i.test(lead) || ONLY_AN_IDEA.test(fold(text))) && !links.picked;
  if (place.earlierReport && place.otherWorkSince > 0 && !links.picked && !statesProblem(sentence)) return true;
  if (links.opensWithOther && sentence.terms.stems.has("test") && !links.namesFile && statesChange(text)) return true;
  if (place.earlier && !links.picked && wordingOf(sentence).citesCommit) return true;
  return isOption || (place.earlierReport === 1 && !links.picked && (statesChange(text) || /\bnow\b/.test(text)));
}

/** What is left of a sentence's chance for the ways in which a true one may still mislead. */
function trustIn({ sentence: { role, text }, place }: Candidate, isLarge: boolean): number {
  // Thinking tries things out, a brief says what to look for, and a guess is often taken back.
  const voice = (role === "thinking" ? 0.9 : role === "intent" ? 0.7 : 1) * (isDoubtful(text) ? 0.85 : 1);
  // An earlier report is of earlier work, and what comes up midway is a detail of a large change.
  const time = place.earlierReport ? 0.8 : place.midway ? (isLarge ? 0.8 : 0.93) : 1;
  // What was only proposed may have been done otherwise.
  const deed = place.earlier && statesChange(text.replace(FILE_LABEL, "")) ? 0.85 : 1;
  // A row of a table means little without the heads of its columns.
  const form = place.earlier && text.split(" — ").length > 3 ? 0.7 : 1;
  return voice * time * deed * form * (namesObstacle(text) ? 0.85 : 1);
}

/** Its own words or its place tie it to this file, and not only to the work as a whole. */
function isOfFile({ links, place }: Candidate, isOnlyEdit: boolean): boolean {
  if (links.namesFile || links.underFile) return true;
  if (links.namesOthers) return false;
  if (links.ofSameKind && (place.forTest || links.rival < 0.3)) return true;
  if (links.namesElsewhere) return false;
  if (links.lastBeforeEdit && isOnlyEdit) return true;
  if (links.definesNames) return true;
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

function isSurelyTrue(item: Candidate): boolean {
  return item.fits >= SURE && item.links.rival < 0.1 && isOfNoOther(item);
}

function isOfNoOther({ links }: Candidate): boolean {
  return links.rival < 0.3 && !links.namesOthers && !links.namesElsewhere;
}
