import type { Measured } from "./closeness.ts";
import { BASE_ODDS, judged, type Odds } from "./judgements.ts";
import type { Passage } from "./passages.ts";
import { type Place, placeOf } from "./place.ts";
import type { Scene } from "./scene.ts";

export interface Listed {
  one: Measured;
  passage: Passage;
  place: Place;
  /** The odds by its place alone. */
  standing: Odds;
  /** A rough guess at its log-odds of fitting. */
  promise: number;
  /** It opens a request, or an option that the person picked, so its chances are needed however poor. */
  isAsked: boolean;
}

const LONGEST = 20;
/** How far behind the best few a sentence may be. */
const REACH = 3;

/** Weighing a sentence in full is costly. These are worth it, in the order they were said. */
export function shortlist(scene: Scene): Listed[] {
  const all: Listed[] = [];
  for (const passage of scene.passages) {
    if (passage.sentences.length === 0) continue;
    const place = placeOf(passage, scene);
    const standing = judged(place, BASE_ODDS);
    const leadsHere =
      place.earlierPrompt === 1 &&
      (passage.turnsBack <= 2 || place.opensCommit + place.opensTask > place.otherWorkSince);
    const opening = passage.position === "asked" ? 4 : leadsHere ? 2 : 0;
    for (const one of scene.field.of(passage)) {
      const { sentence, at, closeness, inChange } = one;
      const isPicked = passage.turnsBack === 1 && sentence.first && scene.picked.includes(sentence.label ?? "");
      const promise = standing.fits + closeness + Math.log(((1 + inChange) * one.all) / (1 + at) ** 0.25);
      all.push({ one, passage, place, standing, promise, isAsked: at < opening || isPicked });
    }
  }
  const sorted = new Float64Array(all.map(({ promise }) => promise)).sort();
  const least = Math.max(sorted.at(-LONGEST) ?? sorted[0] ?? 0, (sorted.at(-3) ?? sorted[0] ?? 0) - REACH);
  return all.filter(({ promise, isAsked }) => isAsked || promise >= least);
}
