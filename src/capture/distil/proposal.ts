// The agent's words that a prompt takes up, or that say how it read the prompt.
import { fold, isProposal, statesChange } from "./cues.ts";
import { isPersons, type Sentence } from "./dialogue.ts";
import { gistOfPlan } from "./gist.ts";
import { OF_PROCESS } from "./kind.ts";
import { BARE_WORDS } from "./prompt.ts";
import { wordCount } from "./prose.ts";
import { FILE_LABEL, quoteOf } from "./quotable.ts";
import type { Candidate, Ranking } from "./ranking.ts";
import type { Scene } from "./scene.ts";
import { overlap } from "./terms.ts";
import { statesProblem, wordingOf } from "./wording.ts";

export interface Proposal {
  label: "Plan" | "Proposed" | "Noted" | "Taken as";
  sentences: Sentence[];
  /** What to record of them, where it is not their own text. */
  text?: string;
  /** The person picked it, and nothing else, from a list. */
  isChosen?: boolean;
}

const OF_FORMATTING = /format|fmt\b|\blint|prettier|whitespace|indent/;
const PRAISE = /^(?:what(?:'s| is| looks| works) (?:good|well|right)|(?:the )?good\b|strengths|positives?\b|done well)/;

/** How the agent read a prompt that nothing explains. */
export function takenAs({ attribution }: Scene, ranking: Ranking): Proposal | undefined {
  const ofTurn = ({ sentence, passage, links }: Candidate): boolean =>
    passage.turnsBack === 0 && !links.isSubject && (!attribution.formatted || OF_FORMATTING.test(fold(sentence.text)));
  const isTask = (item: Candidate): boolean => ofTurn(item) && statesTask(item) && !item.links.namesOthers;
  const setsOut = (item: Candidate): boolean =>
    isTask(item) && !item.place.midway && !item.place.inSummary && !item.place.inCommit;
  const sumsUp = (item: Candidate): boolean =>
    ofTurn(item) &&
    item.links.opensBody + item.links.opensSummary > 0 &&
    (item.links.rival < 0.5 || (item.sentence.first && !item.sentence.listed));
  // A commit of several tasks has a paragraph for each.
  const isOwnPart = (item: Candidate): boolean => ofTurn(item) && item.place.inCommit === 1 && item.sentence.first;
  const isOfRival = ranking.candidates.some(
    ({ links, sentence }) => links.opensBody && sentence.first && links.rival >= 0.5,
  );
  return (
    retold("Taken as", ranking, setsOut, 0.8) ??
    (isOfRival ? retold("Taken as", ranking, isOwnPart, 0.6) : undefined) ??
    retold("Taken as", ranking, sumsUp, 0.3) ??
    retold("Taken as", ranking, isTask, 0.3)
  );
}

/** It names a change or what is wrong, where most of a long turn only reports progress. */
function statesTask({ sentence, links }: Candidate): boolean {
  const { statesChange, problem, purpose } = wordingOf(sentence);
  return statesChange + links.opensBody > 0 || problem + purpose > 0.3;
}

/** The plan of this turn, or an earlier one that the change carries out. */
export function planFollowed({ passages, purpose }: Scene, ranking: Ranking, prompt: Sentence[]): Proposal | undefined {
  const plan = passages.findLast(({ sentences }) => sentences[0]?.role === "plan");
  const [title] = plan?.sentences ?? [];
  if (!plan || !title) return undefined;
  // A later prompt only adjusts the plan that the commit is named after.
  const namesCommit = overlap(purpose.terms, title.terms) >= 0.6 && !prompt.some(statesProblem);
  const isFollowed =
    namesCommit || (ranking.reason(prompt) < 0.5 && (plan.turnsBack === 0 || ranking.fit(plan.sentences) >= 0.6));
  return isFollowed ? { label: "Plan", sentences: gistOfPlan(plan.sentences) } : undefined;
}

/** The best of the agent's sentences that is at `least` so likely to fit. */
export function retold(
  label: Proposal["label"],
  ranking: Ranking,
  isAmong: (item: Candidate) => boolean,
  least: number,
): Proposal | undefined {
  const worth = ({ fits, explains, sentence }: Candidate): number =>
    fits * (1 + explains * 0.3) + (isProposal(sentence.text) ? 0.1 : 0);
  const likely = ranking.candidates.filter(
    (item) =>
      item.fits >= least &&
      !isPersons(item.sentence) &&
      isAmong(item) &&
      wordingOf(item.sentence).process < OF_PROCESS &&
      !praises(item.sentence),
  );
  for (const item of likely.sort((a, b) => worth(b) - worth(a))) {
    const quote = quoteOf(item, ranking);
    if (!quote || wordCount(quote.text) <= BARE_WORDS) continue;
    // What the agent had found must not read as what it meant to do.
    const supposes = /\b(?:could|would|should|fix)\b/.test(quote.text) && !statesProblem(item.sentence);
    const putsForward = isProposal(quote.text) || statesChange(quote.text) || supposes;
    return { label: label === "Proposed" && !putsForward ? "Noted" : label, ...quote };
  }
  return undefined;
}

/** What the agent had found wrong in its `reply`. */
export function findingIn(reply: Sentence[], ranking: Ranking, isOfReview: boolean): Proposal | undefined {
  const isFinding = ({ sentence, place, links }: Candidate): boolean => {
    const { approves, underProblem } = wordingOf(sentence);
    // A review lists its findings by file, in any words.
    if (isOfReview && reply.includes(sentence) && sentence.listed && sentence.first && links.namesFile)
      return !statesChange(sentence.text.replace(FILE_LABEL, "")) && !approves;
    // After finished work, only the last words tell of what is left to do.
    const isOpen = (place.earlierReport ? reply.slice(-3) : reply).includes(sentence);
    return isOpen && (statesProblem(sentence) || (underProblem === 1 && sentence.previous?.isHeading === true));
  };
  return retold("Noted", ranking, isFinding, 0.5);
}

/** A review also lists what needs no change. */
function praises({ heading, lead }: Sentence): boolean {
  return PRAISE.test(fold(heading)) || PRAISE.test(fold(lead));
}
