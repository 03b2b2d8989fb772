// MiniSearch would take seconds to load all postings of common words, so a rough measure decides which docs it sees.
// The loops are in small functions of their own, which V8 compiles soonest.
import type { History } from "../history.ts";
import {
  CATEGORIES,
  type Column,
  DOC_SHIFT,
  FIELD_MASK,
  FIELD_SHIFT,
  FIELDS,
  MOST_OCCURRENCES,
} from "../store/layout.ts";
import type { Corpus, Shard } from "./corpus.ts";
import type { Query } from "./query.ts";
import { CATEGORY_WEIGHTS, FIELD_WEIGHTS } from "./weights.ts";

const GRADES = 4096;
const BY_CATEGORY = Float32Array.from(CATEGORIES, (category) => CATEGORY_WEIGHTS[category] ?? 1);

/** The docs of passing commits that hold any term, likeliest first, in batches that start at `size` and grow. */
export function* candidates(
  corpus: Corpus,
  query: Query,
  passing: Map<History, Uint8Array>,
  size: number,
  ruledOut?: Uint16Array,
): Generator<number[]> {
  const scores = new Float32Array(corpus.size);
  const averages = Float32Array.from(corpus.averageLengths());
  const terms = [...query.weights].map(([term, weight]) => {
    return {
      postings: corpus.postings(term),
      weights: Float32Array.from(FIELDS, (it) => FIELD_WEIGHTS[it] * weight * corpus.rarity(term)),
    };
  });
  // No doc can score as much as this.
  const ceiling = terms.reduce((sum, { weights }) => weights.reduce((all, weight) => all + weight, sum), 0);
  const [grades, tally] = [new Uint16Array(corpus.size), new Uint32Array(GRADES + 1)];
  for (const [at, shard] of corpus.shards.entries()) {
    const [own, lengths] = [scores.subarray(shard.base), FIELDS.map((field) => shard.segment.docs[field])];
    for (const { postings, weights } of terms) addScores(own, postings[at] as Uint32Array, weights, lengths, averages);
    if (ruledOut) clear(own, ruledOut.subarray(shard.base, shard.base + shard.segment.docs.kind.length));
    grade(
      shard,
      own,
      passing.get(shard.history) ?? new Uint8Array(),
      GRADES / ceiling,
      grades.subarray(shard.base),
      tally,
    );
  }
  for (let [best, wanted] = [GRADES, size]; best > 0; wanted *= 4) {
    let worst = best + 1;
    for (let count = 0; count < wanted && worst > 1; ) count += tally[--worst] ?? 0;
    yield docsGraded(grades, worst, best).sort((a, b) => (scores[b] ?? 0) - (scores[a] ?? 0) || b - a);
    best = worst - 1;
  }
}

function addScores(
  scores: Float32Array,
  postings: Uint32Array,
  weights: Float32Array,
  lengths: Column[],
  averages: Float32Array,
): void {
  for (let at = 0; at < postings.length; at++) {
    const posting = postings[at] as number;
    const doc = posting >>> DOC_SHIFT;
    const field = (posting >>> FIELD_SHIFT) & FIELD_MASK;
    const count = posting & MOST_OCCURRENCES;
    const length = ((lengths[field] as Column)[doc] as number) / (averages[field] as number);
    (scores[doc] as number) += ((weights[field] as number) * count) / (count + 1 + length);
  }
}

function clear(scores: Float32Array, ruledOut: Uint16Array): void {
  for (let at = 0; at < ruledOut.length; at++) if (ruledOut[at] !== 0) scores[at] = 0;
}

/** Sorting every match would take longer than all the rest, so they are only graded. Grade 0 is no match. */
function grade(
  { history, segment }: Shard,
  scores: Float32Array,
  allowed: Uint8Array,
  scale: number,
  grades: Uint16Array,
  tally: Uint32Array,
): void {
  const { about, carrier } = segment.docs;
  const { live } = history;
  const categories = history.column("category");
  for (let at = 0; at < about.length; at++) {
    const commit = about[at] as number;
    if (scores[at] === 0 || allowed[commit] !== 1 || live[carrier[at] as number] !== 1) continue;
    const score = (scores[at] as number) * (BY_CATEGORY[categories[commit] as number] as number);
    const mark = Math.ceil(score * scale);
    scores[at] = score;
    grades[at] = mark;
    (tally[mark] as number)++;
  }
}

function docsGraded(grades: Uint16Array, worst: number, best: number): number[] {
  const docs: number[] = [];
  for (let doc = 0; doc < grades.length; doc++)
    if ((grades[doc] as number) >= worst && (grades[doc] as number) <= best) docs.push(doc);
  return docs;
}
