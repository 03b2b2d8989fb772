import { choiceIn } from "./choice.ts";
import { asksForChange, isProposal, statesChange } from "./cues.ts";
import { isPersons, type Sentence } from "./dialogue.ts";
import { earlierRequest } from "./earlier.ts";
import { excerpt, leading, textOf } from "./excerpt.ts";
import { gistOfPlan, PROPOSAL_CHARS } from "./gist.ts";
import { bareStatement } from "./headline.ts";
import { OF_PROCESS } from "./kind.ts";
import type { Passage } from "./passages.ts";
import { BARE_WORDS, isBare, onlyDirects, opensMatter, standsAlone } from "./prompt.ts";
import { wordCount } from "./prose.ts";
import { quoteOf } from "./quotable.ts";
import type { Candidate, Ranking } from "./ranking.ts";
import type { Scene } from "./scene.ts";
import { wordingOf } from "./wording.ts";

/** What the person asked for, and what it answered when it does not stand alone. */
export interface Request {
  prompt: Sentence[];
  /** The request that began the discussion. */
  origin: Sentence[];
  /** The person's earlier request that the prompt follows up. */
  earlier: Sentence[];
  /** What the agent had put forward or found, which the prompt takes up. */
  proposal?: Proposal;
  /** What the person said within the turn about this change. */
  feedback: Sentence[];
  /** The options that the person passed over. */
  declined: Sentence[];
}

export interface Proposal {
  label: "Plan" | "Proposed" | "Noted" | "Taken as";
  sentences: Sentence[];
  /** What to record of them, where it is not their own text. */
  text?: string;
  /** The person picked it from a list. */
  isChosen?: boolean;
}

const POSSIBLE = 0.4;
const LIKELY = 0.7;
const WELL_EXPLAINED = 0.8;
const WORTH_ADDING = 0.6;
const PROMPT_CHARS = 480;
const EARLIER_CHARS = 340;
const SHORT_OPENING = 120;

export function findRequest(scene: Scene, ranking: Ranking): Request {
  const { passages } = scene;
  const [asked, ...remarks] = passages.filter(({ position }) => position === "asked");
  const before = passages.filter(({ turnsBack }) => turnsBack === 1);
  const prompt = shortened(leadingPrompt(asked, before[0], ranking), ranking, PROMPT_CHARS);
  const [said = []] = remarks.map(({ sentences }) => sentences).sort((a, b) => ranking.fit(b) - ranking.fit(a));
  const feedback = ranking.fit(said) >= 0.7 ? shortened(said, ranking, EARLIER_CHARS) : [];
  // Pasted output is a matter of its own.
  const isNew = opensMatter(textOf(prompt)) || (prompt.length === 0 && scene.attribution.turn.prompt.trim() !== "");
  const directs = prompt.every((one) => onlyDirects(one, ranking));
  const leans = !isNew && !standsAlone(prompt);
  const saysLittle = !isNew && (isBare(prompt) || directs || ranking.fit(prompt) < 0.5);

  const offered = before.slice(1).findLast(({ sentences }) => sentences.length > 0)?.sentences ?? [];
  const choice = leans ? choiceIn(textOf(prompt), offered, textOf(before[0]?.sentences ?? []), ranking) : undefined;
  const explained = chanceExplained(ranking);
  // A doubtful quotation can only mislead where the turn gives its own reason.
  const least = isBare(prompt) ? 0 : explained > WELL_EXPLAINED ? WORTH_ADDING : saysLittle ? 0 : POSSIBLE;
  const ifLikely = (sentences: Sentence[]): Sentence[] => (ranking.fit(sentences) >= least ? sentences : []);
  const nearer = ifLikely(shortened(earlierRequest(scene, ranking, prompt, saysLittle), ranking, EARLIER_CHARS));
  const nearerFits = ranking.fit(nearer) >= LIKELY;
  const plan = planFollowed(passages, ranking, prompt);
  const origin =
    isNew || plan ? [] : ifLikely(originToShow(scene, [...nearer, ...prompt], explained > LIKELY || nearerFits));
  // The middle of a discussion is often an aside.
  let earlier = origin.length === 0 || nearerFits ? nearer : [];
  let proposal: Proposal | undefined = choice
    ? { label: "Proposed", sentences: leading(choice.taken, PROPOSAL_CHARS), isChosen: true }
    : plan;
  const mayAccept = (item: Candidate): boolean => offered.includes(item.sentence) && !item.place.earlierReport;
  if (saysLittle) proposal ??= retold("Proposed", ranking, mayAccept, origin.length + earlier.length > 0 ? 0.88 : 0.7);
  if (origin.length + earlier.length === 0 && !plan) earlier = standingToShow(scene, ranking, prompt, proposal);
  if (isBare(prompt) && isBare([...origin, ...earlier, ...(proposal?.sentences ?? [])])) proposal = takenAs(ranking);
  return { prompt, origin, earlier, proposal, feedback, declined: choice?.declined ?? [] };
}

/** Beside a proposal, it has to be about the matter itself. */
function standingToShow(
  { standing }: Scene,
  ranking: Ranking,
  prompt: Sentence[],
  proposal: Proposal | undefined,
): Sentence[] {
  const isNeedless = proposal ? standing.every((one) => onlyDirects(one, ranking)) : false;
  return isNeedless || standing.some((one) => prompt.includes(one)) ? [] : leading(standing, EARLIER_CHARS);
}

/** How the agent read a prompt that nothing explains. */
function takenAs(ranking: Ranking): Proposal | undefined {
  const ofTurn = ({ passage, links }: Candidate): boolean => passage.turnsBack === 0 && !links.isSubject;
  const isTask = (item: Candidate): boolean => ofTurn(item) && statesTask(item) && !item.links.namesOthers;
  const setsOut = (item: Candidate): boolean =>
    isTask(item) && !item.place.midway && !item.place.inSummary && !item.place.inCommit;
  const sumsUp = (item: Candidate): boolean =>
    ofTurn(item) &&
    item.links.opensBody + item.links.opensSummary > 0 &&
    (item.links.rival < 0.5 || (item.sentence.first && !item.sentence.listed));
  return (
    retold("Taken as", ranking, setsOut, 0.8) ??
    retold("Taken as", ranking, sumsUp, 0.3) ??
    retold("Taken as", ranking, isTask, 0.3)
  );
}

/** It names a change or what is wrong, where most of a long turn only reports progress. */
function statesTask({ sentence, links }: Candidate): boolean {
  const { statesChange, problem, purpose } = wordingOf(sentence);
  return statesChange + links.opensBody > 0 || problem + purpose > 0.3;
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

/** What is typed while the agent is at work may be an aside, and the work then still answers the prompt before. */
function leadingPrompt(asked: Passage | undefined, previous: Passage | undefined, ranking: Ranking): Sentence[] {
  const [own = [], other = []] = [asked?.sentences, previous?.sentences];
  const isAside =
    asked?.turn.queued &&
    !isBare(own) &&
    other.length > 0 &&
    ranking.candidates.every(
      ({ sentence, links }) => !own.includes(sentence) || links.changeWords + links.subjectWords < 0.3,
    );
  return isAside ? other : own;
}

/** The plan of this turn, or an earlier one that the change carries out. */
function planFollowed(passages: Passage[], ranking: Ranking, prompt: Sentence[]): Proposal | undefined {
  const plan = passages.findLast(({ sentences }) => sentences[0]?.role === "plan");
  if (!plan || ranking.reason(prompt) >= 0.5) return undefined;
  const isFollowed = plan.turnsBack === 0 || ranking.fit(plan.sentences) >= 0.6;
  return isFollowed ? { label: "Plan", sentences: gistOfPlan(plan.sentences) } : undefined;
}

/** The best of the agent's sentences that is at `least` so likely to fit. */
function retold(
  label: Proposal["label"],
  ranking: Ranking,
  isAmong: (item: Candidate) => boolean,
  least: number,
): Proposal | undefined {
  const worth = ({ fits, explains, sentence }: Candidate): number =>
    fits * (1 + explains * 0.3) + (isProposal(sentence.text) ? 0.1 : 0);
  const likely = ranking.candidates.filter(
    (item) =>
      item.fits >= least && !isPersons(item.sentence) && isAmong(item) && wordingOf(item.sentence).process < OF_PROCESS,
  );
  for (const item of likely.sort((a, b) => worth(b) - worth(a))) {
    const quote = quoteOf(item, ranking);
    if (!quote || wordCount(quote.text) <= BARE_WORDS) continue;
    // What the agent had found must not read as what it meant to do.
    const putsForward =
      isProposal(quote.text) || statesChange(quote.text) || /\b(?:could|would|should|fix)\b/.test(quote.text);
    return { label: label === "Proposed" && !putsForward ? "Noted" : label, ...quote };
  }
  return undefined;
}

/** Of a long message, what bears most on the change. */
function shortened(sentences: Sentence[], ranking: Ranking, room: number): Sentence[] {
  const least = ranking.fit(sentences) * 0.8;
  const ownWorth = (one: Sentence): number => {
    const isLinked = (ranking.of(one)?.links.changeWords ?? 0) > 0;
    if (!one.previous && one.text.length < SHORT_OPENING && (isLinked || asksForChange(bareStatement(one.text))))
      return 3;
    return ranking.fit([one]) >= least ? ranking.fit([one]) + ranking.reason([one]) + (one.previous ? 0 : 0.3) : 0;
  };
  // A sentence that ends in a colon says little without the next.
  const worth = (one: Sentence): number =>
    ownWorth(one) || (one.previous?.text.endsWith(":") && !one.afterGap ? ownWorth(one.previous) / 2 : 0);
  return excerpt(sentences, worth, room);
}
