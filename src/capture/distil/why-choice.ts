// Which of the weighed lines may stand as Why. A wrong one is worse than one that repeats What.
import type { Answer } from "./answers.ts";
import { isDoubtful } from "./cues.ts";
import { isPersons } from "./dialogue.ts";
import type { Signals } from "./odds.ts";
import type { Candidate } from "./ranking.ts";
import { wordingOf } from "./wording.ts";

/** How a line stands to the commit: its sentence's chances for the main files, its words in What, and who said it when. */
export type Standing = Signals<"fitOdds" | "motiveOdds" | "everyFile" | "lineSubject" | "ofOtherTurn" | "ofPlan">;

export interface Line extends Answer {
  source: Candidate;
  standing: Standing;
  /** It is the fault that the person opened with. */
  isComplaint: boolean;
  /** The chances that it is true and clear as the commit's Why, and that it states the problem or the purpose. */
  sound: number;
  telling: number;
}

/** How likely a line has to be sound, by who gives the reason and how plainly. */
const LEAST = { trusted: 0.48, inPassing: 0.58, hinted: 0.58, plain: 0.68, forVague: 0.28, ofFault: 0.25 };
/** What is added to that where a line has no word of What. */
const UNRELATED = 0.06;
/** From these chances on, words count as stating a reason and as hinting at one. */
const STATED = 0.3;
const HINTED = 0.2;
const MOST_PROCESS = 0.3;
/** How much less likely to state a problem a line may be than the words that it was cut from. */
const MOST_LOST = 0.4;
/** The least sum of both chances for a line from another turn, and for one that the agent said along the way. */
const LEAST_OF_OTHER_TURN = 1.1;
const LEAST_IN_PASSING = 0.95;
const LEAST_FIT_OF_OTHER = 0.5;
const LEAST_FIT_OF_FAULT = 0.85;
/** About two words in common with What. */
const OF_SUBJECT = 0.6;

/** It says that something is no trouble. */
const REASSURES =
  /\bno (?:\S+ ){1,3}(?:needed|required|expected)\b|\bno need\b|\bno (?:\S+ ){1,6}that would\b|(?<!only|never) works\W*$/i;

/** `lines` are the best first. Where What `isVague`, a line that may be of one part only says more than What again. */
export function bestLine(lines: Line[], isVague: boolean): Line | undefined {
  const safe = lines.filter((line) => !isAside(line) && !isRisky(line, isVague));
  const likely = safe.filter((line) => line.sound >= leastSound(line));
  const best =
    likely.find(({ isComplaint }) => isComplaint) ??
    likely.find(({ form }) => !form.isRequest || form.tellsPurpose > STATED) ??
    likely[0];
  const isOfCode = ({ form }: Line): boolean => form.tellsProcess <= MOST_PROCESS && !form.isReport;
  const forVague = (): Line | undefined =>
    lines.find(isPersonsReason) ?? safe.find((line) => line.sound >= LEAST.hinted && isOfCode(line));
  return best ?? (isVague ? forVague() : undefined) ?? lines.find(isPlainFault);
}

/** The fault that the commit's main turn set out to mend, though it was told only in passing. */
function isPlainFault({ form, standing, sound, source }: Line): boolean {
  const { sentence, place, fits } = source;
  const isBeforeWork = place.midway + place.inSummary + place.inCommit + place.earlier + standing.ofOtherTurn === 0;
  const isSaid = sentence.role !== "intent" && sentence.role !== "thinking" && !isDoubtful(sentence.text);
  const isWhole = form.hasGap + form.hasPronoun + form.isRequest + form.isReport === 0 && form.losesPoint <= HINTED;
  const isFault = wordingOf(sentence).problem > STATED && (form.isFault === 1 || form.tellsProblem > STATED);
  return (
    isBeforeWork &&
    isSaid &&
    isWhole &&
    isFault &&
    fits >= LEAST_FIT_OF_FAULT &&
    sound >= (form.breaksOff ? LEAST.trusted : LEAST.ofFault)
  );
}

/** Infinite where no chance is enough. */
function leastSound(line: Line): number {
  const { form, standing, source, telling } = line;
  const isCutShort =
    form.breaksOff && (form.hasGap || form.losesPoint > MOST_LOST || (form.isPurpose && isPersons(source.sentence)));
  if (isCutShort || form.tellsProcess > MOST_PROCESS || REASSURES.test(line.text)) return Number.POSITIVE_INFINITY;
  const isRelated = standing.lineSubject > 0;
  const saysReason = form.isFault + form.isFinding + form.isCause + form.isPurpose > 0;
  if (saysReason || Math.max(form.tellsProblem, form.tellsPurpose) > STATED)
    return (isTrusted(line) ? LEAST.trusted : LEAST.inPassing) + (isRelated ? 0 : UNRELATED);
  if (form.isRequest)
    return isRelated && isPersons(source.sentence) && !form.breaksOff ? LEAST.hinted : Number.POSITIVE_INFINITY;
  // A commit's body and a plan's problem mostly open with how things were.
  if (form.isFormer && source.sentence.first && isTrusted(line)) return isRelated ? LEAST.trusted : LEAST.hinted;
  if (form.breaksOff || form.isReport || form.losesPoint > MOST_LOST + HINTED) return Number.POSITIVE_INFINITY;
  // A bare fact is mostly why a means works, and not why the change was wanted.
  const tells = form.tellsProblem + form.tellsPurpose;
  if (form.isNeed + form.isDenial + form.isFormer === 0 && tells <= STATED) return Number.POSITIVE_INFINITY;
  const hints = form.isNeed === 1 || tells > HINTED;
  if (hints && isTrusted(line)) return LEAST.hinted;
  return telling > STATED && !form.isDenial ? LEAST.plain : Number.POSITIVE_INFINITY;
}

/** The person, a plan's account of the problem and the start of a commit's body speak of the whole. */
function isTrusted({ source: { sentence, links } }: Line): boolean {
  return isPersons(sentence) || wordingOf(sentence).underProblem + links.opensBody > 0;
}

function isPersonsReason({ sound, source: { sentence, fits, explains } }: Line): boolean {
  return isPersons(sentence) && sound >= LEAST.forVague && fits >= 0.7 && explains > 0.5;
}

/** It may well be the reason for something else. */
function isRisky(line: Line, isVague: boolean): boolean {
  const { sound, telling, form, standing, source } = line;
  const { sentence, passage, place, links } = source;
  if (isDoubtful(sentence.text) && !isPersons(sentence) && !wordingOf(sentence).diagnoses) return true;
  // An earlier request may have been replaced, one in a list may be an option, and a queued one adjusts the work.
  const mayNotHold = standing.ofOtherTurn || sentence.listed || passage.turn.queued;
  if (form.isRequest && !form.isFault && !isVague && mayNotHold) return true;
  if (standing.ofOtherTurn && source.fits < LEAST_FIT_OF_OTHER && !line.isComplaint) return true;
  if (sentence.role === "intent" || (place.midway && !isPersons(sentence))) return true;
  // A subject says what was done, and may be that of another commit.
  if (sentence.role === "commit" && sentence.block === 0) return form.isCause + form.isPurpose === 0;
  const [isRelated, isOfSubject] = [standing.lineSubject > 0, standing.lineSubject >= OF_SUBJECT];
  // Each item of a list has a reason of its own, and later sentences go into details.
  if (place.inCommit) return !isOfSubject && !(links.opensBody && (sentence.first || isRelated || form.isFormer));
  // Further into a prompt come answers to questions, and other tasks.
  if (isPersons(sentence) && sentence.previous && !isVague && !isOfSubject && !(isRelated && !form.isRequest))
    return true;
  if (!standing.ofOtherTurn)
    return !isTrusted(line) && sound + telling < (isVague || isRelated ? LEAST_IN_PASSING : LEAST_OF_OTHER_TURN);
  // Another turn with a share in the commit may have had a task of its own.
  if (passage.turnsBack === 0 && !isRelated && links.subjectWords === 0) return true;
  if (form.isPurpose && !isRelated) return true;
  const isPersonsOwn = isPersons(sentence) && form.isRequest + form.isFault - form.isPurpose > 0;
  return !isPersonsOwn && sound + telling < LEAST_OF_OTHER_TURN;
}

/** In passing, an agent gives reasons for many small things. They share no word with what the commit does. */
function isAside(line: Line): boolean {
  const { form, standing } = line;
  const { sentence, links, place } = line.source;
  const { diagnoses, approves, weighsOptions } = wordingOf(sentence);
  if (isTrusted(line) || form.isFinding || diagnoses) return false;
  return standing.lineSubject === 0 || approves + weighsOptions + (place.inSummary & links.listed) > 0;
}
