// How a prompt stands to the turn just before it. The order of the talk tells that better than shared words do.
import type { Turn } from "../../../providers/session.ts";
import { type Choice, choiceIn } from "./choice.ts";
import { isCommitCommand } from "./commit-message.ts";
import { fold, isChore, isProcedural, statesChange } from "./cues.ts";
import type { Sentence } from "./dialogue.ts";
import { textOf } from "./excerpt.ts";
import { offerIn } from "./offer.ts";
import { changesCode, isRemark } from "./passages.ts";
import { accepts, isBare, opensMatter, standsAlone } from "./prompt.ts";
import type { Quote } from "./quotable.ts";
import type { Ranking } from "./ranking.ts";
import type { Scene } from "./scene.ts";
import { sharedStems } from "./terms.ts";

export interface Exchange {
  /** The request that the work answers. */
  prompt: Sentence[];
  /** What was typed in this turn, where the work went on with the request before it. */
  aside: Sentence[];
  /** The agent's last words before the turn. */
  reply: Sentence[];
  /** The prompt accepts that reply, or picks from it. */
  isAnswer: boolean;
  choice?: Choice;
  offer?: Quote;
  /** The request before, where it is still to be carried out. */
  open: Sentence[];
}

/** Less than one telling word in common with the change or the subject. */
const UNLINKED = 0.3;
const POSSIBLE = 0.5;
const LIKELY = 0.7;
/** It asks how things are, and for nothing to be done. */
const ONLY_WONDERS =
  /^(?:(?:is|are|does|was|which|where) (?!.*\b(?:possible|able|a way|worth|better|easy|hard|ok|okay)\b).*\?$|i wonder (?:if|whether) there)/;
const WITHDRAWS =
  /^\W*(?:no[,.!]|(?:no )?wait\b|stop\b)|\b(?:forget (?:it|that)|never ?mind|changed my mind|scratch that|instead)\b/;

export function exchangeOf(scene: Scene, ranking: Ranking): Exchange {
  const { passages, attribution } = scene;
  const typed = passages.find(({ position }) => position === "asked")?.sentences ?? [];
  const [previous, ...answers] = passages.filter(({ turnsBack }) => turnsBack === 1);
  const reply = answers.findLast(({ sentences }) => sentences.length > 0)?.sentences ?? [];
  if (!previous) return { prompt: typed, aside: [], reply, isAnswer: false, open: [] };

  const before = previous.sentences;
  const isCutIn = cutsIn(attribution.turn, previous.turn);
  if (isCutIn && before.length > 0 && isAside(typed, attribution.turn, ranking))
    return { prompt: before, aside: typed, reply, isAnswer: false, open: [] };
  const leans = !opensMatter(textOf(typed)) && !standsAlone(typed);
  const choice = leans ? choiceIn(textOf(typed), reply, textOf(before), ranking) : undefined;
  const isAnswer = !isCutIn && (choice !== undefined || accepts(typed));
  const goesOn = isAnswer || (leans && ranking.fit(before) >= LIKELY);
  const isOpen = isCutIn || (goesOn && !changesCode(previous.turn));
  const offer = isAnswer && !choice ? offerIn(reply, typed, ranking, scene) : undefined;
  return { prompt: typed, aside: [], reply, isAnswer, choice, offer, open: isOpen ? before : [] };
}

/** Whether the turn began before the agent had finished the one before. A commit ends a turn, and a plan waits for its answer. */
function cutsIn(turn: Turn, { steps }: Turn): boolean {
  if (turn.queued) return true;
  const last = steps.at(-1);
  if (!last || isCommitCommand(last) || !steps.some((step) => isRemark(step, "reply"))) return false;
  return last.kind !== "remark" || (last.role === "reply" ? last.text.trimEnd().endsWith(":") : last.role !== "plan");
}

/** A person who stops the agent mostly wants something else, so only a chore is an aside then. */
function isAside(prompt: Sentence[], { queued }: Turn, ranking: Ranking): boolean {
  if (isBare(prompt) || WITHDRAWS.test(fold(textOf(prompt)))) return false;
  const isUnlinked = (one: Sentence): boolean =>
    ONLY_WONDERS.test(fold(one.text)) ? !ranking.of(one)?.links.sharedNames : ranking.sharedWords(one) < UNLINKED;
  const isBeside = (one: Sentence): boolean => isUnlinked(one) && !isCarriedOut(one, ranking);
  return prompt.every((one) => isChore(one.text) || isProcedural(one.text) || (queued && isBeside(one)));
}

/** The agent says in the request's own words that it makes the change, though the code has none of them. */
function isCarriedOut({ terms }: Sentence, { candidates }: Ranking): boolean {
  return candidates.some(
    ({ sentence, passage, fits }) =>
      passage.position === "adjacent" &&
      fits >= POSSIBLE &&
      statesChange(sentence.text) &&
      sharedStems(terms, sentence.terms) >= Math.max(1, terms.stems.size / 2),
  );
}
