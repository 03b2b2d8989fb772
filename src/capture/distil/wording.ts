import { remembered } from "../../support/collections.ts";
import { fold, refersBack, statesWish, withoutInterjection } from "./cues.ts";
import { isPersons, type Sentence } from "./dialogue.ts";
import { cuesIn, type Kind, kindFrom, OF_PROBLEM } from "./kind.ts";
import type { Signals } from "./odds.ts";
import { wordCount } from "./prose.ts";
import { onlyPoints } from "./terms.ts";

/** What a sentence's own form shows, whatever it is about. */
export type Wording = Signals<
  | keyof Kind
  | "length"
  | "short"
  | "diagnoses"
  | "givesCause"
  | "namesFault"
  | "contrasts"
  | "denies"
  | "inPast"
  | "statesChange"
  | "givesPurpose"
  | "subordinates"
  | "addresses"
  | "supposes"
  | "wishes"
  | "steers"
  | "narrates"
  | "ofSelf"
  | "approves"
  | "ofSteps"
  | "weighsOptions"
  | "codeShare"
  | "isLabelled"
  | "citesCommit"
  | "leadsIn"
  | "refersBack"
  | "onlyPoints"
  | "ofImports"
  | "citesLines"
  | "underProblem"
  | "underOther"
>;

const PROBLEM_HEADING = /^(?:the )?(?:context|problem|why|background|motivation|root cause|goal|bug|issue)/;
const OTHER_HEADING = /^(?:verif|test(?:ing| plan)|skipped|not |next|remaining|note|already)/;

export const OF_STEPS =
  /\b(?:start(?:ing)? (?:by|with)|first|(?<!\d[ -])second|remaining|the other|also (?:need|update|fix)|as well|too\W*$|add back|the same|wait|actually|now (?:i|let))\b/;
const WEIGHS_OPTIONS =
  /\b(?:either|(?:i|we|you) (?:could|can|might)|or (?:we|just)|options?|alternative\w*|maybe|probably)\b/;
const CODE = /`[^`]*`/g;

export const wordingOf = remembered(read);

function read(sentence: Sentence): Wording {
  const text = withoutInterjection(sentence.text);
  const [plain, heading, words] = [fold(text), fold(sentence.heading), wordCount(text)];
  const isAgents = !isPersons(sentence);
  const cues = cuesIn(text);
  const { diagnoses = 0, givesCause = 0, namesFault = 0, statesChange = 0, steers = 0, narrates = 0 } = cues;
  const { problem, purpose, process } = kindFrom(cues);
  return {
    problem,
    purpose,
    process,
    length: Math.log(Math.min(words, 40) + 1),
    short: +(words < 6),
    diagnoses,
    givesCause,
    namesFault,
    contrasts: +/\b(?:but|only|even|yet)\b/.test(plain),
    denies: +/n't\b|\b(?:no|not|never|without)\b/.test(plain),
    inPast: +/\b(?:was|were|had|before|previously)\b/.test(plain),
    statesChange,
    givesPurpose: +(
      statesChange === 1 && /\b(?:so|because|since|to (?:avoid|prevent|ensure|keep|allow|match|reduce))\b/.test(plain)
    ),
    subordinates: +/\b(?:so|which|because|since)\b/.test(plain),
    addresses: +(isAgents && /\byour?\b/.test(plain)),
    supposes: +/^if\b/.test(plain),
    wishes: +statesWish(text),
    steers,
    narrates: isAgents ? narrates : 0,
    ofSelf: +(isAgents && /\b(?:i|me|my)\b/.test(plain)),
    approves: +/\b(?:fine|correct(?:ly)?|already|good|no change|unchanged|not needed|intentional)\b/.test(plain),
    ofSteps: +OF_STEPS.test(plain),
    weighsOptions: +WEIGHS_OPTIONS.test(plain),
    codeShare: (text.match(CODE)?.join("").length ?? 0) / (text.length + 1),
    isLabelled: +/^(?:\S+ ){0,3}\S+(?::| [~-]) /.test(plain),
    citesCommit: +/\b(?=[a-f]*\d)[\da-f]{7,40}\b|\b(?:pr|branch) #?\d|#\d/.test(plain),
    leadsIn: +text.endsWith(":"),
    refersBack: +refersBack(text),
    onlyPoints: +(sentence.terms.stems.size < (sentence.terms.files.length > 0 ? 12 : 4) && onlyPoints(text)),
    ofImports: +/\bimports?\b/.test(plain),
    citesLines: +/\blines? ~?\d/.test(plain),
    underProblem: +(
      !sentence.isHeading &&
      (PROBLEM_HEADING.test(heading) || PROBLEM_HEADING.test(fold(sentence.lead)))
    ),
    underOther: +(OTHER_HEADING.test(heading) || OTHER_HEADING.test(fold(sentence.lead))),
  };
}

export function statesProblem(sentence: Sentence): boolean {
  return wordingOf(sentence).problem >= OF_PROBLEM;
}
