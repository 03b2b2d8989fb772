// How many of a sentence's words are those of a change. It is cheap enough to ask of all that was said.
import type { Turn } from "../../../providers/session.ts";
import type { Sentence } from "./dialogue.ts";
import type { Passage } from "./passages.ts";
import type { Terms } from "./terms.ts";
import type { Topic } from "./topic.ts";

/** A sentence, with the sums of the rarity of its words: all of them, and those in the change and in the subject. */
export interface Measured {
  sentence: Sentence;
  /** Its place in its passage. */
  at: number;
  all: number;
  inChange: number;
  inSubject: number;
  closeness: number;
}

const CLOSEST = 8;
/** Added to every whole, so that a few words in common count for little. */
const PADDING = 1.5;

/** A word that the whole conversation uses ties a sentence to nothing. */
export class Rarity {
  private readonly weights = new Map<string, number>();
  private readonly largest = new Map<Terms, number>();

  constructor(passages: Passage[]) {
    const { weights } = this;
    let count = 20;
    for (const { sentences } of passages) {
      count += sentences.length;
      for (const { terms } of sentences)
        for (const stem of terms.stems) weights.set(stem, (weights.get(stem) ?? 1) + 1);
    }
    const most = Math.log(count / 2);
    weights.forEach((uses, stem) => {
      weights.set(stem, Math.log(count / uses) / most);
    });
  }

  /** From 0 to 1. */
  of(stem: string): number {
    return this.weights.get(stem) ?? 1;
  }

  /** The sum over the words, each counted by its `share`. */
  sum({ stems }: Terms, share: (stem: string) => number): number {
    let sum = 0;
    for (const stem of stems) sum += (this.weights.get(stem) ?? 1) * share(stem);
    return sum;
  }

  /** The largest such sum for any of a commit's `topics`. */
  mostIn(topics: Topic[], terms: Terms): number {
    const most = this.largest.get(terms) ?? Math.max(0, ...topics.map(({ weightOf }) => this.sum(terms, weightOf)));
    this.largest.set(terms, most);
    return most;
  }

  whole(terms: Terms): number {
    return PADDING + this.sum(terms, () => 1);
  }
}

/** All that was said, measured against one change. */
export class Field {
  private readonly measured = new Map<Passage, Measured[]>();
  readonly size: number;
  /** How close the best few sentences are. */
  readonly level: number;
  private readonly closest: Measured[];
  private readonly voices = new Map<string, number>();
  private readonly bestOfTurn = new Map<Turn, number[]>();

  constructor(
    passages: Passage[],
    topic: Topic,
    subject: Terms,
    private readonly rarity: Rarity,
  ) {
    const all: Measured[] = [];
    for (const passage of passages) {
      const measured = passage.sentences.map((sentence, at) => measure(sentence, at, topic, subject, rarity));
      this.measured.set(passage, measured);
      for (const one of measured) if (one.closeness > 0) all.push(one);
      if (passage.turnsBack === 0) continue;
      const levels = measured.map(({ closeness }) => closeness).concat(this.bestOfTurn.get(passage.turn) ?? []);
      this.bestOfTurn.set(passage.turn, levels.sort((a, b) => b - a).slice(0, 3));
    }
    this.size = passages.reduce((sum, { sentences }) => sum + sentences.length, 0);
    this.closest = all.sort((a, b) => b.closeness - a.closeness).slice(0, CLOSEST);
    this.level = this.closest[3]?.closeness ?? 0;
    for (const { sentence } of this.closest) {
      for (const stem of sentence.terms.stems) this.voices.set(stem, (this.voices.get(stem) ?? 0) + 1);
    }
  }

  of(passage: Passage): Measured[] {
    return this.measured.get(passage) ?? [];
  }

  /** How much of it is said in the closest sentences too, which finds what words the matter is put in. */
  echo(one: Measured): number {
    const own = +this.closest.includes(one);
    return this.rarity.sum(one.sentence.terms, (stem) => Math.min(1, ((this.voices.get(stem) ?? 0) - own) / 2));
  }

  /** The closest of the sentences beside it in its paragraph, or itself where it stands alone. */
  paragraph(passage: Passage, { sentence, at, closeness }: Measured): number {
    const around = this.of(passage).slice(Math.max(0, at - 2), at + 3);
    const mates = around.filter((other) => other.at !== at && other.sentence.block === sentence.block);
    return mates.length > 0 ? Math.max(...mates.map((other) => other.closeness)) : closeness;
  }

  /** How the best of an earlier turn stands against the best of all. */
  leadOf(turn: Turn): number {
    const best = this.bestOfTurn.get(turn);
    return best ? best.reduce((sum, closeness) => sum + closeness, 0) / 3 - this.level : 0;
  }
}

function measure(sentence: Sentence, at: number, topic: Topic, subject: Terms, rarity: Rarity): Measured {
  const { terms } = sentence;
  let all = PADDING;
  let inChange = 0;
  let inSubject = 0;
  for (const stem of terms.stems) {
    const weight = rarity.of(stem);
    all += weight;
    inChange += weight * topic.weightOf(stem);
    if (subject.stems.has(stem)) inSubject += weight;
  }
  const naming = terms.files.length === 0 ? 0 : topic.namesFile(terms) ? 0.7 : topic.namesOthers(terms) ? -0.7 : 0;
  return { sentence, at, all, inChange, inSubject, closeness: (3 * inChange + 1.5 * inSubject) / all + naming };
}
