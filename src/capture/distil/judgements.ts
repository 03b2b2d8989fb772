import type { Signals } from "./odds.ts";
import { EXPLAINS, FITS, MOTIVATES, TITLES } from "./weights.ts";

/** The log-odds of the four judgements that are made of a sentence. */
export type Odds = Signals<"fits" | "explains" | "titles" | "motivates">;

export const BASE_ODDS: Odds = {
  fits: FITS.base,
  explains: EXPLAINS.base,
  titles: TITLES.base,
  motivates: MOTIVATES.base,
};
const EVEN: Odds = { fits: 0, explains: 0, titles: 0, motivates: 0 };

const TABLES: Record<string, number | undefined>[] = [FITS, EXPLAINS, TITLES, MOTIVATES];
const rows = new Map<string, number[]>();

/** `odds` with what one group of signals adds to each. */
export function judged(signals: Signals<string>, odds: Odds = EVEN): Odds {
  let { fits, explains, titles, motivates } = odds;
  for (const name in signals) {
    const value = signals[name];
    if (!value) continue;
    const row = rows.get(name) ?? rowOf(name);
    fits += value * (row[0] ?? 0);
    explains += value * (row[1] ?? 0);
    titles += value * (row[2] ?? 0);
    motivates += value * (row[3] ?? 0);
  }
  return { fits, explains, titles, motivates };
}

function rowOf(name: string): number[] {
  const row = TABLES.map((weights) => weights[name] ?? 0);
  rows.set(name, row);
  return row;
}
