// What kind of thing a sentence says, from its own words alone.
import { fold, givesCause, isDiagnosis, isNarration, isProcedural, namesFault, statesChange } from "./cues.ts";
import { chanceOf, type Signals, weigh } from "./odds.ts";
import { wordCount } from "./prose.ts";
import { type Group, groupsIn } from "./vocabulary.ts";
import { PROBLEM, PROCESS, PURPOSE } from "./weights.ts";

/** The chances that it says what was wrong, that it says what a change is for, and that it is about the course of the work. */
export type Kind = Signals<"problem" | "purpose" | "process">;

export type Cues = Partial<
  Signals<
    | Group
    | "length"
    | "diagnoses"
    | "namesFault"
    | "givesCause"
    | "statesChange"
    | "changeFor"
    | "wrongWay"
    | "narrates"
    | "steers"
    | "describes"
    | "numbered"
    | "namesCode"
  >
>;

/** From this chance on, a sentence is taken to be about the course of the work. */
export const OF_PROCESS = 0.45;
/** And from this one, to say what was wrong. */
export const OF_PROBLEM = 0.45;

export function kindOf(text: string): Kind {
  return kindFrom(cuesIn(text));
}

export function kindFrom(cues: Cues): Kind {
  return {
    problem: chanceOf(PROBLEM.base + weigh(PROBLEM, cues)),
    purpose: chanceOf(PURPOSE.base + weigh(PURPOSE, cues)),
    process: chanceOf(PROCESS.base + weigh(PROCESS, cues)),
  };
}

export function cuesIn(text: string): Cues {
  const plain = fold(text);
  const cues: Cues = groupsIn(text);
  const isChange = statesChange(text);
  cues.length = Math.log(Math.min(wordCount(text), 30) + 1);
  cues.diagnoses = +isDiagnosis(text);
  cues.namesFault = +namesFault(text);
  cues.givesCause = +givesCause(text);
  cues.statesChange = +isChange;
  cues.changeFor = +((isChange || !!cues.present) && !!cues.since) || +/^(?:so|to) /.test(plain);
  cues.wrongWay = +(!isChange && !cues.present && plain.includes(" instead of "));
  cues.narrates = +isNarration(text);
  cues.steers = +isProcedural(text);
  cues.describes = +/^(?:the|when|if|there|we|it|this|currently|previously|users?)\b/.test(plain);
  cues.numbered = +/\b(?:phase|step|task|round|pr|commit) #?\d/.test(plain);
  cues.namesCode = +/[a-z][A-Z_(]/.test(text);
  return cues;
}
