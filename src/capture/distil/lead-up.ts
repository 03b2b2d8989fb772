// Which of the person's earlier prompts an entry quotes.
import { whatBears } from "./bearing.ts";
import { isChore, isErrand, isProcedural } from "./cues.ts";
import { isPersons, type Sentence } from "./dialogue.ts";
import { earlierRequest, namesMatter } from "./earlier.ts";
import { leading, textOf } from "./excerpt.ts";
import type { Exchange } from "./exchange.ts";
import { changesCode, indexOfMessage } from "./passages.ts";
import { isBare, onlyDirects } from "./prompt.ts";
import type { Ranking } from "./ranking.ts";
import type { Scene } from "./scene.ts";

export interface LeadUp {
  /** The request that began the discussion. */
  origin: Sentence[];
  /** The earlier request that the prompt follows up. */
  earlier: Sentence[];
}

/** What a prompt leaves open. */
export interface Need {
  prompt: Sentence[];
  saysLittle: boolean;
  /** It only says to carry something out. */
  directs: boolean;
  /** It goes on with a discussion that no plan sums up. */
  wantsOrigin: boolean;
}

export const EARLIER_CHARS = 340;
const AT_ALL = 0.3;
const POSSIBLE = 0.4;
const WORTH_ADDING = 0.6;
const LIKELY = 0.7;
const SURE = 0.8;

/** Those that their words tie to the change. */
export function rankedLeadUp(scene: Scene, ranking: Ranking, { prompt, saysLittle, wantsOrigin }: Need): LeadUp {
  const explained = chanceExplained(ranking);
  // A doubtful quotation can only mislead where the turn gives its own reason.
  const least = isBare(prompt) ? 0 : explained > SURE ? WORTH_ADDING : saysLittle ? 0 : POSSIBLE;
  const ifLikely = (sentences: Sentence[]): Sentence[] => (ranking.fit(sentences) >= least ? sentences : []);
  const nearer = ifLikely(whatBears(earlierRequest(scene, ranking, prompt, saysLittle), ranking, EARLIER_CHARS));
  const nearerFits = ranking.fit(nearer) >= LIKELY;
  const origin = wantsOrigin
    ? ifLikely(originToShow(scene, [...nearer, ...prompt], explained > LIKELY || nearerFits))
    : [];
  // The middle of a discussion is often an aside.
  return { origin, earlier: origin.length === 0 || nearerFits ? nearer : [] };
}

/** The same with the request that the exchange leaves open. An accepted offer follows the work before it. */
export function inExchange(ranked: LeadUp, exchange: Exchange, scene: Scene, ranking: Ranking, need: Need): LeadUp {
  const { origin, earlier } = ranked;
  const { open, reply, choice, offer } = exchange;
  // Where the agent put nothing forward, the last words before "go ahead" may be an aside.
  const isPutForward = offer !== undefined || choice !== undefined || textOf(reply).endsWith("?");
  const isCarriedOut = (isBare(need.prompt) || need.directs) && (isPutForward || origin.length + earlier.length === 0);
  const isShown = [...origin, ...earlier].some((one) => open.includes(one));
  const isLinked = ranking.fit(open) >= AT_ALL && open.some((one) => ranking.sharedWords(one) > 0);
  // A question that got a proposal for its answer is about the work, however it is put.
  const isMatter = namesMatter(open, ranking) || (isPutForward && isQuestion(open));
  if (isShown || !(isCarriedOut || isLinked) || !isMatter)
    return offer && hasWorkSince(scene, earlier) ? { origin, earlier: [] } : ranked;

  const isRoot = ranking.fit(earlier) >= POSSIBLE || ranking.firstOf(earlier)?.place.opensTask === 1;
  // What came before other code was written is mostly another part of the work.
  const stands = (root: Sentence[]): boolean =>
    root.length > 0 && (ranking.fit(root) >= SURE || !hasWorkSince(scene, root));
  return {
    origin: [origin, isRoot ? earlier : []].find(stands) ?? [],
    earlier: whatBears(open, ranking, EARLIER_CHARS),
  };
}

/** It is the open request, or is likely to be about the change and has words of it. */
export function isTied(earlier: Sentence[], { open }: Exchange, ranking: Ranking): boolean {
  return earlier.some((one) => open.includes(one) || (ranking.sharedWords(one) > 0 && ranking.fit([one]) >= 0.5));
}

/** The request that the prompt carries out or repeats. Beside a proposal, it has to be about the matter itself. */
export function standingToShow(
  { standing }: Scene,
  ranking: Ranking,
  prompt: Sentence[],
  hasProposal: boolean,
): Sentence[] {
  const isNeedless = hasProposal && standing.every((one) => onlyDirects(one, ranking));
  return isNeedless || standing.some((one) => prompt.includes(one)) ? [] : leading(standing, EARLIER_CHARS);
}

function isQuestion(prompt: Sentence[]): boolean {
  const text = textOf(prompt);
  return text.endsWith("?") && !isBare(prompt) && !isProcedural(text) && !isChore(text) && !isErrand(text);
}

/** Whether code was changed in the turn of these sentences or after it. */
function hasWorkSince({ passages }: Scene, said: Sentence[]): boolean {
  const at = indexOfMessage(said, passages);
  return at >= 0 && passages.slice(at).some(({ turn, turnsBack }) => turnsBack > 0 && changesCode(turn));
}

/** The chance that the best of what the agent said in this turn is the reason for the change. */
function chanceExplained({ candidates }: Ranking): number {
  const own = candidates.filter(({ passage, sentence }) => passage.turnsBack === 0 && !isPersons(sentence));
  return Math.max(0, ...own.map(({ fits, explains }) => fits * explains));
}

/** Not where it is in the entry already, nor a guess at it where the entry does without. */
function originToShow({ origin }: Scene, shown: Sentence[], doesWithout: boolean): Sentence[] {
  if (!origin || origin.sentences.some(({ text }) => shown.some((one) => one.text === text))) return [];
  return origin.isGuess && doesWithout ? [] : origin.sentences;
}
