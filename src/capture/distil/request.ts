import { whatBears } from "./bearing.ts";
import { namesFault } from "./cues.ts";
import type { Sentence } from "./dialogue.ts";
import { leading, textOf } from "./excerpt.ts";
import { type Exchange, exchangeOf } from "./exchange.ts";
import { PROPOSAL_CHARS } from "./gist.ts";
import { EARLIER_CHARS, inExchange, isTied, type LeadUp, rankedLeadUp, standingToShow } from "./lead-up.ts";
import { isBare, onlyDirects, opensMatter, pointsAtReview, takesUpFindings } from "./prompt.ts";
import { findingIn, type Proposal, planFollowed, retold, takenAs } from "./proposal.ts";
import type { Candidate, Ranking } from "./ranking.ts";
import type { Scene } from "./scene.ts";
import { withoutStrays } from "./strays.ts";

/** What the person asked for, and what it answered when it does not stand alone. */
export interface Request extends LeadUp, Pick<Exchange, "prompt" | "aside"> {
  /** What the agent had found wrong, and what it had put forward, which the prompt takes up. */
  finding?: Proposal;
  proposal?: Proposal;
  /** What the person said within the turn about this change. */
  feedback: Sentence[];
  /** The options that the person passed over. */
  declined: Sentence[];
}

const LIKELY = 0.7;
/** Beside the person's own words, a guess at what they accept has to be nearly certain. */
const NEARLY_CERTAIN = 0.88;
const PROMPT_CHARS = 480;

export function findRequest(scene: Scene, ranking: Ranking): Request {
  const exchange = exchangeOf(scene, ranking);
  const { aside, reply, choice, offer, isAnswer } = exchange;
  const prompt = whatBears(exchange.prompt, ranking, PROMPT_CHARS);
  const text = textOf(prompt);
  // Pasted output is a matter of its own.
  const isNew = opensMatter(text) || (prompt.length === 0 && scene.attribution.turn.prompt.trim() !== "");
  const directs = prompt.every((one) => onlyDirects(one, ranking));
  const saysLittle = !isNew && (isBare(prompt) || directs || ranking.fit(prompt) < 0.5);
  const plan = planFollowed(scene, ranking, prompt);
  const need = { prompt, saysLittle, directs, wantsOrigin: !isNew && !plan };
  const ranked = rankedLeadUp(scene, ranking, need);
  const isOfReview = takesUpFindings(prompt);
  const found = plan ? ranked : inExchange(ranked, exchange, scene, ranking, need);
  let { origin, earlier } = withoutStrays(found, scene, ranking, isOfReview || pointsAtReview(text));
  const hasLeadUp = (): boolean => origin.length + earlier.length > 0;

  let proposal: Proposal | undefined = choice
    ? { label: "Proposed", sentences: leading(choice.taken, PROPOSAL_CHARS), isChosen: choice.isOnly }
    : (plan ?? (offer && { label: "Proposed", ...offer }));
  const mayAccept = (item: Candidate): boolean => reply.includes(item.sentence) && !item.place.earlierReport;
  // A slash command and a complaint accept nothing.
  if (saysLittle && !text.startsWith("/") && !namesFault(text))
    proposal ??= retold("Proposed", ranking, mayAccept, hasLeadUp() ? NEARLY_CERTAIN : LIKELY);
  if (!hasLeadUp() && !plan && !offer && !scene.attribution.formatted)
    earlier = standingToShow(scene, ranking, prompt, proposal !== undefined);
  // Once it is known what the prompt accepts, a guess at the talk before it can only mislead.
  if (proposal?.label === "Proposed") {
    if (!isTied(earlier, exchange, ranking)) earlier = [];
    if (scene.origin?.isGuess && origin === scene.origin.sentences && !isTied(origin, exchange, ranking)) origin = [];
  }
  if (isBare(prompt) && isBare([...origin, ...earlier, ...(proposal?.sentences ?? [])]))
    proposal = takenAs(scene, ranking);
  const finding =
    (isAnswer || isOfReview) && !plan && proposal?.label !== "Noted"
      ? findingIn(reply, ranking, isOfReview)
      : undefined;
  const feedback = feedbackIn(scene, ranking);
  return { prompt, aside, origin, earlier, finding, proposal, feedback, declined: choice?.declined ?? [] };
}

function feedbackIn({ passages }: Scene, ranking: Ranking): Sentence[] {
  const [, ...remarks] = passages.filter(({ position }) => position === "asked");
  const [said = []] = remarks.map(({ sentences }) => sentences).sort((a, b) => ranking.fit(b) - ranking.fit(a));
  return ranking.fit(said) >= LIKELY ? whatBears(said, ranking, EARLIER_CHARS) : [];
}
