import type { Turn } from "../../../providers/session.ts";
import { groupBy } from "../../support/collections.ts";
import { answersIn, type Form } from "./answers.ts";
import type { Sentence } from "./dialogue.ts";
import type { Effect } from "./effect.ts";
import { chanceOf, oddsOf, weigh } from "./odds.ts";
import type { Candidate } from "./ranking.ts";
import { overlap, termsOf } from "./terms.ts";
import { SOUND, TELLING } from "./weights.ts";
import { bestLine, type Line } from "./why-choice.ts";
import { wordingOf } from "./wording.ts";

/** The turn that wrote most of the commit, and the first sentence of the request behind it. */
interface Main {
  turn?: Turn;
  opening?: Sentence;
}

const MOST_READ = 8;
/** A fault that the person opens with is what the work is for, whatever words the remedy has. */
const OPENING_LEAD = 1.2;
const VAGUE_WHAT = 0.65;

/** The problem behind a commit, or else its request. `byFile` has the candidates for each of its main files. */
export function findWhy(byFile: Candidate[][], what: Effect | undefined, { opening, turn }: Main): string | undefined {
  const lines = motivesIn(byFile)
    .flatMap(({ source, everyFile }) =>
      answersIn(source.sentence).map(({ text, form: worded }): Line => {
        const { sentence, links } = source;
        const form = sentence === opening && posesProblem(source, worded) ? { ...worded, isFault: 1 } : worded;
        const lineSubject = what ? overlap(termsOf(text), what.terms) * 3 : 0;
        const standing = {
          fitOdds: oddsOf(source.fits),
          motiveOdds: oddsOf(source.motivates),
          everyFile,
          lineSubject,
          ofOtherTurn: +(source.passage.turn !== turn && !source.place.inCommit),
          ofPlan: +(sentence.role === "plan"),
        };
        const complains =
          sentence === opening && !sentence.previous && form.isFault + form.isPurpose + form.isCause > 0;
        const chance = (weights: typeof SOUND): number =>
          chanceOf(
            [standing, form, links, source.place, wordingOf(sentence)].reduce(
              (odds, signals) => odds + weigh(weights, signals),
              weights.base + (complains ? OPENING_LEAD : 0),
            ),
          );
        return {
          text,
          form,
          source,
          standing,
          isComplaint: complains && form.isFault === 1,
          sound: chance(SOUND),
          telling: chance(TELLING),
        };
      }),
    )
    .sort((a, b) => b.sound + b.telling - a.sound - a.telling);
  const isVague = !what || what.worth < VAGUE_WHAT || what.terms.stems.size < 3;
  const likely = lines.filter(({ text }) => text !== what?.text);
  return bestLine(likely, isVague)?.text;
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
