/** Named measures of a sentence. For one that holds or does not, 1 stands for yes. */
export type Signals<Name extends string> = Record<Name, number>;

/** What each signal adds to the log-odds of one judgement. */
export type Weights<Measured> = { base: number } & Partial<Measured>;

/** What one group of signals adds to one judgement. They are kept in groups because merging so many into one object is slow. */
export function weigh(weights: Record<string, number | undefined>, signals: Partial<Signals<string>>): number {
  let odds = 0;
  for (const name in signals) {
    const value = signals[name];
    if (value) odds += value * (weights[name] ?? 0);
  }
  return odds;
}

export function chanceOf(odds: number): number {
  return 1 / (1 + Math.exp(-odds));
}

export function oddsOf(chance: number): number {
  return Math.log(chance / (1 - chance));
}
