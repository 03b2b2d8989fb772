import type { Turn } from "../../../providers/session.ts";
import { groupBy } from "../../support/collections.ts";
import { type Answer, answersIn, type Form } from "./answers.ts";
import { isPersons, type Sentence } from "./dialogue.ts";
import type { Effect } from "./effect.ts";
import { chanceOf, oddsOf, type Signals, weigh } from "./odds.ts";
import type { Candidate } from "./ranking.ts";
import { overlap, termsOf } from "./terms.ts";
import { SOUND, TELLING } from "./weights.ts";
import { wordingOf } from "./wording.ts";

/** How a line stands to the commit: its sentence's chances for the main files, and its own words in What. */
export type Standing = Signals<"fitOdds" | "motiveOdds" | "everyFile" | "lineSubject">;

interface Line extends Answer {
  source: Candidate;
  standing: Standing;
  /** The chances that it is true and clear as the commit's Why, and that it states the problem or the purpose. */
  sound: number;
  telling: number;
}

/** The turn that wrote most of the commit, and the first sentence of the request behind it. */
interface Main {
  turn?: Turn;
  opening?: Sentence;
}

const MOST_READ = 6;
/** A fault that the person opens with is what the work is for, whatever words the remedy has. */
const OPENING_LEAD = 1.2;
/** Below these a line is too likely to mislead. */
const LEAST_SOUND = 0.5;
const LEAST_TRUSTED = 0.38;
const LEAST_WORTH = 0.78;
const LEAST_FOR_VAGUE = 0.28;
const VAGUE_WHAT = 0.65;
/** The least worth of a line from another turn, and of one that the agent said along the way. */
const LEAST_OF_OTHER_TURN = 1.12;
const LEAST_IN_PASSING = 0.95;
/** About two words in common with What. */
const LEAST_OF_ITEM = 0.6;

/** The problem behind a commit, or else its request. `byFile` has the candidates for each of its main files. */
export function findWhy(byFile: Candidate[][], what: Effect | undefined, { opening, turn }: Main): string | undefined {
  const lines = motivesIn(byFile)
    .flatMap(({ source, everyFile }) =>
      answersIn(source.sentence).map(({ text, form: worded }): Line => {
        const { sentence, links } = source;
        const form = sentence === opening && posesProblem(source, worded) ? { ...worded, isFault: 1 } : worded;
        const lineSubject = what ? overlap(termsOf(text), what.terms) * 3 : 0;
        const standing = { fitOdds: oddsOf(source.fits), motiveOdds: oddsOf(source.motivates), everyFile, lineSubject };
        const complains =
          sentence === opening && !sentence.previous && form.isFault + form.isPurpose + form.isCause > 0;
        const chance = (weights: typeof SOUND): number =>
          chanceOf(
            [standing, form, links, wordingOf(sentence)].reduce(
              (odds, signals) => odds + weigh(weights, signals),
              weights.base + (complains ? OPENING_LEAD : 0),
            ),
          );
        return { text, form, source, standing, sound: chance(SOUND), telling: chance(TELLING) };
      }),
    )
    .sort((a, b) => b.sound + b.telling - a.sound - a.telling);
  const likely = lines.filter((line) => line.text !== what?.text && !isAside(line) && !isRisky(line, turn));
  const line =
    likely.find((one) => one.sound >= LEAST_SOUND && one.sound + one.telling >= LEAST_WORTH && isMeantAsReason(one)) ??
    likely.find((one) => one.sound >= (isTrusted(one) ? LEAST_TRUSTED : LEAST_SOUND) && namesProblem(one)) ??
    likely.find(
      ({ sound, form, source, standing }) =>
        sound >= LEAST_TRUSTED && form.isRequest && isPersons(source.sentence) && standing.lineSubject > 0,
    );
  // "Fix review comments" twice over says less than a line that may be of one part only.
  const isVague = !what || what.worth < VAGUE_WHAT;
  return (line ?? (isVague ? lines.find((one) => one.text !== what?.text && isPersonsReason(one)) : undefined))?.text;
}

/** "The total shows 0.30004. What are our options?" names a fault in no word of its own. */
function posesProblem({ sentence, passage }: Candidate, { isRequest, isClause }: Form): boolean {
  const next = passage.sentences[1]?.text ?? "";
  return !sentence.previous && isRequest + isClause === 0 && /^(?:what|why|how|any)\b.*\?$/i.test(next);
}

/** The sentences most likely to hold the reason, each as ranked for the file that it fits best. */
function motivesIn(byFile: Candidate[][]): { source: Candidate; everyFile: number }[] {
  const promise = ({ fits, motivates, explains }: Candidate): number => fits * Math.sqrt(motivates * explains);
  return [...groupBy(byFile.flat(), ({ sentence }) => sentence).values()]
    .map((all) => ({
      source: all.reduce((best, one) => (one.fits > best.fits ? one : best)),
      everyFile: all.reduce((sum, { fits }) => sum + fits, 0) / byFile.length,
    }))
    .sort((a, b) => promise(b.source) - promise(a.source))
    .slice(0, MOST_READ);
}

/** The person, a plan's account of the problem and the start of a commit's body speak of the whole. */
function isTrusted({ source: { sentence, links } }: Line): boolean {
  return isPersons(sentence) || wordingOf(sentence).underProblem + links.opensBody > 0;
}

function isPersonsReason({ sound, source: { sentence, fits, explains } }: Line): boolean {
  return isPersons(sentence) && sound >= LEAST_FOR_VAGUE && fits >= 0.7 && explains > 0.5;
}

function namesProblem({ form, source: { place, fits } }: Line): boolean {
  const isPurpose = form.isPurpose && place.inCommit;
  return fits >= 0.55 && Boolean(form.isFault || form.isFinding || form.isCause || isPurpose) && !form.breaksOff;
}

/** Half of what is said in other turns is about another matter. A wrong Why is worse than one that repeats What. */
function isRisky(line: Line, main: Turn | undefined): boolean {
  const { sound, telling, form, standing, source } = line;
  const { sentence, passage, place } = source;
  if (sentence.role === "intent" || (place.midway && !isPersons(sentence))) return true;
  // Each item of a list has a reason of its own.
  if (place.inCommit) return sentence.listed && !source.links.opensBody && standing.lineSubject < LEAST_OF_ITEM;
  if (passage.turn === main) return !isTrusted(line) && sentence.role !== "plan" && sound + telling < LEAST_IN_PASSING;
  // Another turn with a share in the commit may have had a task of its own.
  if (passage.turnsBack === 0 && standing.lineSubject === 0 && source.links.subjectWords === 0) return true;
  const isPersonsOwn =
    isPersons(sentence) && form.isRequest + form.isFault - form.isPurpose > 0 && sound >= LEAST_SOUND;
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

/** A plain description of the code is no reason, however well it fits. */
function isMeantAsReason({ form, source: { sentence, links } }: Line): boolean {
  const { inPast, underProblem } = wordingOf(sentence);
  const byWording = form.isFault + form.isDenial + form.isFinding + form.isCause + form.isPurpose + form.isRequest;
  return byWording + inPast + underProblem + links.opensBody + links.opensPrompt > 0;
}
