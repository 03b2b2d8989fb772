import { detached } from "../../git/commit-stream.ts";
import { piecesOf, TOKEN, termsOf } from "../words/terms.ts";
import { MOST_OCCURRENCES } from "./layout.ts";

const WORTH_MENDING = /^[a-z]{4,24}$/;

/** Each term's postings as a segment is built. Most tokens come again and again, so each is taken apart once. */
export class Postings {
  count = 0;
  readonly byTerm = new Map<string, number[]>();
  /** The plain words met so far. */
  readonly words = new Set<string>();
  private readonly byToken = new Map<string, number[][]>();

  /** `place` is a posting with a count of nought. Gives the number of terms in the texts. */
  addTexts(texts: readonly string[], place: number): number {
    let length = 0;
    for (const token of texts.join("\n").match(TOKEN) ?? []) {
      for (const postings of this.byToken.get(token) ?? this.learn(detached(token))) {
        const last = postings.length > 0 ? (postings[postings.length - 1] as number) : -1;
        if ((last & ~MOST_OCCURRENCES) !== place) {
          postings.push(place | 1);
          this.count++;
        } else if ((last & MOST_OCCURRENCES) < MOST_OCCURRENCES) postings[postings.length - 1] = last + 1;
        length++;
      }
    }
    return length;
  }

  add(term: string, posting: number): void {
    this.of(term).push(posting);
    this.count++;
  }

  private of(term: string): number[] {
    const postings = this.byTerm.get(term) ?? [];
    this.byTerm.set(term, postings);
    return postings;
  }

  private learn(token: string): number[][] {
    const pieces = piecesOf(token, true);
    for (const { word } of pieces) if (WORTH_MENDING.test(word)) this.words.add(word);
    const lists = termsOf(pieces).map((term) => this.of(term));
    this.byToken.set(token, lists);
    return lists;
  }
}
