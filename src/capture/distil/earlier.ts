import { isChore, isErrand, isProcedural, statesChange } from "./cues.ts";
import { isPersons, type Sentence } from "./dialogue.ts";
import { textOf } from "./excerpt.ts";
import { bareStatement } from "./headline.ts";
import { isEditOf, type Passage } from "./passages.ts";
import { SHORT_PROMPT } from "./place.ts";
import { BARE_WORDS, isBare, onlyDirects, standsAlone } from "./prompt.ts";
import { wordCount } from "./prose.ts";
import type { Ranking } from "./ranking.ts";
import type { Scene } from "./scene.ts";

/** The least worth of an earlier prompt: where this one says little, and where it says enough. */
const NEEDED = 0.45;
const EXTRA = 0.6;
/** However the talk went, it has to be this likely to fit. */
const AT_ALL = 0.08;
const AFTER_OTHER_WORK = 0.2;
/** The turn's own best reason is no more likely than this when it has none. */
const NO_REASON = 0.5;
/** A request to check or review that is longer than this, and this likely to fit, says what to look for. */
const STEERING_WORDS = 16;
const WORTH_A_LOOK = 0.4;

/** The person's earlier prompt that says most of why, where `prompt` leaves that open. */
export function earlierRequest(scene: Scene, ranking: Ranking, prompt: Sentence[], saysLittle: boolean): Sentence[] {
  const own = ranking.candidates.filter(({ passage }) => passage.turnsBack === 0);
  const isUnexplained = own.every(
    ({ sentence, fits, explains }) => fits * explains < NO_REASON + (isPersons(sentence) ? 0 : 0.15),
  );
  const isNeeded = saysLittle || (isUnexplained && !standsAlone(prompt));
  const [best] = scene.passages
    .filter(({ turnsBack, sentences }) => turnsBack > 0 && sentences[0]?.role === "prompt")
    .filter(({ sentences }) => namesMatter(sentences, ranking))
    .filter(
      ({ sentences, otherWorkSince }) =>
        ranking.fit(sentences) >= (otherWorkSince > 0 ? AFTER_OTHER_WORK : isBare(prompt) ? 0 : AT_ALL),
    )
    .filter(({ sentences }) => !sentences.some(({ text }) => text === prompt[0]?.text))
    .map((passage) => ({
      sentences: passage.sentences,
      worth:
        ranking.reason(passage.sentences) +
        (isNeeded ? leadOf(passage, scene, ranking, isUnexplained) : 0) +
        beginning(passage, ranking),
    }))
    .sort((a, b) => b.worth - a.worth);
  const least = isNeeded ? NEEDED : Math.max(EXTRA, ranking.reason(prompt) + 0.15);
  return best && best.worth >= least ? best.sentences : [];
}

/** Whether an earlier prompt says anything of the work itself. */
export function namesMatter(prompt: Sentence[], ranking: Ranking): boolean {
  return (!isBare(prompt) || asksWhy(prompt)) && !onlySteers(prompt, ranking);
}

/** A question shares few words with the change, so this adds how likely the talk is to have led from it to here. */
function leadOf(
  { sentences, turn, turnsBack }: Passage,
  scene: Scene,
  ranking: Ranking,
  isUnexplained: boolean,
): number {
  const { sentence, links, place } = ranking.firstOf(sentences) ?? {};
  if (!links || !place) return 0;
  const workedOnFile = turn.steps.some((step) => isEditOf(step, scene.attribution.file.path));
  const isOpen = place.otherWorkSince === 0;
  const isTakenUp =
    turnsBack === 1 &&
    (workedOnFile
      ? scene.promptWords <= SHORT_PROMPT
      : isOpen && (links.summaryShare > 0.3 || (scene.isBrief && scene.promptWords <= BARE_WORDS)));
  const answer = scene.passages.filter((other) => other.turn === turn).flatMap((other) => other.sentences);
  const byAnswer = isOpen ? ranking.fit(answer) * (place.opensTask ? 0.4 : 0.25) : 0;
  // With nothing else to go by, the request that began the talk is the best guess at its reason.
  const isRoot = isOpen && isUnexplained && place.opensTask === 1 && ranking.sharedWords(sentence) > 0;
  return Math.max(isTakenUp ? NEEDED : 0, byAnswer, isRoot ? 0.4 : 0);
}

/** A later turn often only adjusts the work, whose reason is in the request that began it. */
function beginning({ sentences }: Passage, ranking: Ranking): number {
  const first = ranking.firstOf(sentences);
  return first?.place.opensCommit && first.links.changeWords > 0 ? 0.2 : 0;
}

/** "Check the build" steers the work. "Check why totals drift" may be where it came from. */
function onlySteers(sentences: Sentence[], ranking: Ranking): boolean {
  if (isErrand(sentences[0]?.text ?? "")) return true;
  if (sentences.every(({ text }) => isErrand(text) || (isChore(text) && !statesChange(bareStatement(text)))))
    return true;
  if (sentences.every((one) => onlyDirects(one, ranking)) && ranking.fit(sentences) < WORTH_A_LOOK) return true;
  const text = textOf(sentences);
  const goesOn = wordCount(text) > STEERING_WORDS && ranking.fit(sentences) >= WORTH_A_LOOK;
  return isProcedural(text) && !goesOn && ranking.sharedWords(ranking.firstOf(sentences)?.sentence) < 1;
}

/** "Why do totals drift?" is short, but names the matter. */
function asksWhy([first]: Sentence[]): boolean {
  return first !== undefined && /^why /i.test(first.text) && first.terms.stems.size > 2;
}
