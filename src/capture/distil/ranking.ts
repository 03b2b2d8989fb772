import { remembered } from "../../support/collections.ts";
import { fold, isRuledOut, isTakenBack, rejectsAlternative } from "./cues.ts";
import type { Sentence } from "./dialogue.ts";
import { judged, type Odds } from "./judgements.ts";
import { type Links, linksOf } from "./links.ts";
import { chanceOf } from "./odds.ts";
import type { Passage } from "./passages.ts";
import { type Place, SHORT_PROMPT } from "./place.ts";
import type { Scene } from "./scene.ts";
import { shortlist } from "./shortlist.ts";
import { wordingOf } from "./wording.ts";

/** A sentence with its chances, each from 0 to 1, for one turn's change to one file. */
export interface Candidate {
  sentence: Sentence;
  passage: Passage;
  links: Links;
  place: Place;
  /** It is true of the change. The other three hold only if this does. */
  fits: number;
  explains: number;
  titles: number;
  motivates: number;
}

/** No wording makes up for log-odds this low, and reading it is the costly part. */
const HOPELESS = -4;

const PRESUMED = 0.7;
const NOT_ENGLISH = /[\u00c0-\u1fff\u3040-\ud7ff]/;

/** The same for every file. */
const wordingOdds = remembered((sentence: Sentence): Odds => judged(wordingOf(sentence)));

/** The sentences that could bear on one change. Any other is taken not to. */
export class Ranking {
  /** In the order they were said. */
  readonly candidates: Candidate[];
  private readonly bySentence: Map<Sentence | undefined, Candidate>;

  constructor(scene: Scene) {
    this.candidates = withoutOtherWork(rank(scene));
    this.bySentence = new Map(this.candidates.map((item) => [item.sentence, item]));
  }

  of(sentence: Sentence | undefined): Candidate | undefined {
    return this.bySentence.get(sentence);
  }

  firstOf(sentences: readonly Sentence[]): Candidate | undefined {
    return this.of(sentences.find((one) => this.bySentence.has(one)));
  }

  /** How much it has in common with the change and the subject. One telling word gives about 0.5. */
  sharedWords(sentence: Sentence | undefined): number {
    const links = this.of(sentence)?.links;
    return links ? links.changeWords + links.subjectWords : 0;
  }

  /** The chance that the best of them is true of the change. */
  fit(sentences: readonly Sentence[]): number {
    return sentences.reduce((most, one) => Math.max(most, this.of(one)?.fits ?? 0), 0);
  }

  /** The same, weighed by whether it gives a reason. */
  reason(sentences: readonly Sentence[]): number {
    return sentences.reduce((most, one) => {
      const { fits = 0, explains = 0 } = this.of(one) ?? {};
      return Math.max(most, fits * (0.3 + 0.7 * explains));
    }, 0);
  }
}

function rank(scene: Scene): Candidate[] {
  return shortlist(scene).flatMap(({ one, passage, place, standing, isAsked }) => {
    const { sentence } = one;
    const links = linksOf(one, passage, scene);
    const linked = judged(links, standing);
    const least = leastFit(sentence, passage, links, scene);
    if (linked.fits < HOPELESS && !isAsked && least === 0) return [];
    const next = passage.sentences[one.at + 1];
    if (isRuledOut(sentence.text) || (next && isTakenBack(sentence.text, next.text))) return [];
    const worded = wordingOdds(sentence);
    return {
      sentence,
      passage,
      links,
      place,
      fits: Math.max(least, chanceOf(linked.fits + worded.fits)),
      explains: chanceOf(linked.explains + worded.explains),
      titles: chanceOf(linked.titles + worded.titles),
      motivates: chanceOf(linked.motivates + worded.motivates),
    };
  });
}

/** Shared words say little where a short talk is about one file, or is not in the language of the code. */
function leastFit({ text }: Sentence, { position, turnsBack }: Passage, links: Links, scene: Scene): number {
  const onlyAnswers = position === "asked" && scene.passages[0]?.turnsBack !== 0 && scene.promptWords <= SHORT_PROMPT;
  if (links.namesOthers || onlyAnswers) return 0;
  // An option that was passed over names code that the file does not have.
  if (links.lastBeforeEdit && rejectsAlternative(text)) return PRESUMED;
  const isOwn = position === "adjacent" || position === "asked";
  if (scene.isBrief) return turnsBack === 0 && !links.namesElsewhere ? PRESUMED : 0;
  return isOwn && NOT_ENGLISH.test(text) ? PRESUMED : 0;
}

/** A list or a prompt may hold several tasks. Those that share no word with this change are other work. */
function withoutOtherWork(candidates: Candidate[]): Candidate[] {
  const prompt = candidates.filter(
    ({ passage, sentence }) => passage.position === "asked" && sentence.role === "prompt",
  );
  const isLinked = ({ links }: Candidate): boolean => links.changeWords + links.subjectWords + links.namesFile > 0;
  const asksSeveral =
    prompt.some(({ sentence }) => sentence.previous && /^(?:and |also|then )/.test(fold(sentence.text))) &&
    prompt.some(isLinked);
  return candidates.filter((item) => {
    const { links, place } = item;
    const isOneOfSeveral =
      (place.earlier && links.listed && !links.picked && !place.earlierPrompt) ||
      (asksSeveral && prompt.includes(item));
    return !isOneOfSeveral || isLinked(item);
  });
}
