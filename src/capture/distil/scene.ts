import type { Turn } from "../../../providers/session.ts";
import { remembered } from "../../support/collections.ts";
import type { Attribution } from "../match/attribute.ts";
import { pickedLabels } from "./choice.ts";
import { Field, Rarity } from "./closeness.ts";
import type { Dialogue, Sentence } from "./dialogue.ts";
import { textOf } from "./excerpt.ts";
import { type Origin, originOf } from "./origin.ts";
import { earlierPassages, type Passage, passagesOfTurn } from "./passages.ts";
import { asksSame } from "./prompt.ts";
import { wordCount } from "./prose.ts";
import { isGoAhead, repeatedRequest, standingRequest } from "./standing.ts";
import type { Terms } from "./terms.ts";
import type { Topic } from "./topic.ts";

/** What is known of the commit that a turn's work goes into. */
export interface Purpose {
  /** The agent's message for it. */
  commit: Sentence[];
  /** The words of its subject. */
  terms: Terms;
  /** The turns with a share in it. */
  turns: ReadonlySet<Turn>;
  /** Those of its largest changes. */
  topics: Topic[];
}

/** What is the same for every file of one turn. */
interface Talk {
  earlier: Passage[];
  origin?: Origin;
  /** The request that a go-ahead carries out, or that "do the same" repeats. */
  standing: Sentence[];
  rarity: Rarity;
  /** The stems of the agent's own account of the turn. */
  summary: Set<string>;
  promptWords: number;
  /** The labels of the list items that the prompt names. */
  picked: string[];
}

/** One turn's change to one file, with all that was said around it. */
export interface Scene extends Omit<Talk, "earlier"> {
  attribution: Attribution;
  topic: Topic;
  purpose: Purpose;
  passages: Passage[];
  field: Field;
  /** The turn says little, and changes only this file. */
  isBrief: boolean;
}

const SUMMARY_SENTENCES = 15;
const BRIEF_SENTENCES = 6;

const talksOf = remembered((_dialogue: Dialogue): Map<Turn, Talk> => new Map());

export function sceneOf(dialogue: Dialogue, attribution: Attribution, topic: Topic, purpose: Purpose): Scene {
  const { turn } = attribution;
  const own = passagesOfTurn(dialogue, attribution, purpose.commit);
  const talk = talksOf(dialogue).get(turn) ?? talkOf(dialogue, turn, own, purpose);
  talksOf(dialogue).set(turn, talk);
  const { earlier, ...shared } = talk;
  const passages = [...earlier, ...own];
  const field = new Field(passages, topic, purpose.terms, talk.rarity);
  const isBrief =
    own.reduce((count, { sentences }) => count + sentences.length, 0) <= BRIEF_SENTENCES &&
    turn.steps.every((step) => step.kind !== "edit" || attribution.steps.includes(step));
  return { attribution, topic, purpose, passages, field, isBrief, ...shared };
}

function talkOf(dialogue: Dialogue, turn: Turn, own: Passage[], purpose: Purpose): Talk {
  const earlier = earlierPassages(dialogue, turn, purpose.turns);
  const summary = new Set<string>();
  for (const { position, sentences } of own) {
    if (position !== "closing" && position !== "commit") continue;
    for (const { terms } of sentences.slice(0, SUMMARY_SENTENCES)) for (const stem of terms.stems) summary.add(stem);
  }
  const prompt = textOf(dialogue.prompt(turn));
  const goesAhead = isGoAhead(dialogue.prompt(turn));
  const picked = pickedLabels(prompt, earlier.findLast(({ turnsBack }) => turnsBack === 1)?.sentences ?? []);
  return {
    earlier,
    origin: originOf(dialogue, turn, purpose),
    standing: goesAhead
      ? standingRequest(dialogue, turn, purpose.turns)
      : asksSame(dialogue.prompt(turn))
        ? repeatedRequest(dialogue, turn)
        : [],
    rarity: new Rarity([...earlier, ...own]),
    summary,
    promptWords: goesAhead ? 1 : wordCount(prompt),
    picked,
  };
}
