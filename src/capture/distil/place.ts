import type { Turn } from "../../../providers/session.ts";
import type { Signals } from "./odds.ts";
import { changesCode, type Passage } from "./passages.ts";
import type { Scene } from "./scene.ts";

/** What holds for every sentence of one message, as seen from one turn's change to one file. */
export type Place = Signals<
  // Where it stands in the turn.
  | "inSummary"
  | "inCommit"
  | "outside"
  | "thinking"
  | "intent"
  | "distance"
  | "midway"
  // How an earlier turn led to this one.
  | "earlier"
  | "turnsBack"
  | "earlierTurn"
  | "earlierPrompt"
  | "earlierReport"
  | "otherWorkSince"
  | "opensTask"
  | "opensCommit"
  | "beforeBarePrompt"
  | "bareAfterWork"
  | "beforeFullPrompt"
  // What kind of change it is, and how much there is to choose from.
  | "forTest"
  | "forDoc"
  | "noSubject"
  | "turnsInCommit"
  | "field"
  | "crowd"
>;

export const SHORT_PROMPT = 8;
const FULL_PROMPT = 25;

export function placeOf(passage: Passage, { attribution, purpose, topic, field, promptWords }: Scene): Place {
  const { position, turn, turnsBack, otherWorkSince } = passage;
  const role = passage.sentences[0]?.role;
  const isEarlier = turnsBack > 0;
  const isPrompt = isEarlier && role === "prompt";
  const isBeforeBare = isEarlier && promptWords <= SHORT_PROMPT;
  const { turns } = attribution.session;
  const before: Turn | undefined = isPrompt ? turns[turns.indexOf(turn) - 1] : undefined;
  return {
    inSummary: +(position === "closing"),
    inCommit: +(position === "commit"),
    outside: +(position === "outside"),
    thinking: +(role === "thinking"),
    intent: +(role === "intent"),
    distance: Math.log1p(Math.min(passage.distance, 10)),
    // Once the work is under way, most talk is of obstacles.
    midway: +(passage.time > (attribution.steps[0]?.time ?? 0) && position !== "closing" && position !== "commit"),
    earlier: +isEarlier,
    turnsBack: isEarlier ? Math.log(turnsBack) : 0,
    earlierTurn: field.leadOf(turn),
    earlierPrompt: +isPrompt,
    earlierReport: +(isEarlier && role === "reply" && changesCode(turn)),
    otherWorkSince,
    opensTask: +(isPrompt && (!before || changesCode(before))),
    opensCommit: +(isPrompt && turn === turns.find((one) => purpose.turns.has(one))),
    beforeBarePrompt: +isBeforeBare,
    bareAfterWork: isBeforeBare ? otherWorkSince : 0,
    beforeFullPrompt: +(isEarlier && promptWords > FULL_PROMPT),
    forTest: +topic.isTest,
    forDoc: +topic.isDoc,
    noSubject: +(purpose.terms.stems.size === 0),
    turnsInCommit: position === "commit" ? Math.log(purpose.turns.size) : 0,
    field: field.level,
    crowd: Math.log(field.size + 10) / 2,
  };
}
