import { groupBy } from "../../support/collections.ts";
import type { ReportedCommit } from "../model.ts";

export interface Period {
  label: string;
  commits: ReportedCommit[];
}

interface Unit {
  name: string;
  /** Consecutive periods have consecutive numbers. */
  numberOf(date: Date): number;
  label(number: number): string;
}

const DAY_MS = 86_400_000;
const MOST_PERIODS = 36;
const day = (number: number): string => new Date(number * DAY_MS).toISOString().slice(0, 10);
const dayOf = (date: Date): number => Math.floor(date.getTime() / DAY_MS);
const monthOf = (date: Date): number => date.getUTCFullYear() * 12 + date.getUTCMonth();

const YEAR: Unit = { name: "year", numberOf: (date) => date.getUTCFullYear(), label: String };
const UNITS: Unit[] = [
  { name: "day", numberOf: dayOf, label: day },
  // Day 0 was a Thursday, and weeks start on Monday.
  { name: "week", numberOf: (date) => Math.floor((dayOf(date) + 3) / 7), label: (number) => day(number * 7 - 3) },
  {
    name: "month",
    numberOf: monthOf,
    label: (number) => `${Math.floor(number / 12)}-${`${(number % 12) + 1}`.padStart(2, "0")}`,
  },
  {
    name: "quarter",
    numberOf: (date) => Math.floor(monthOf(date) / 3),
    label: (number) => `${Math.floor(number / 4)} Q${(number % 4) + 1}`,
  },
];

/** Oldest first, in the finest unit that fits a chart. `commits` are newest first. */
export function periodsOf(commits: readonly ReportedCommit[]): { unit: string; periods: Period[] } {
  const [newest, oldest] = [new Date(commits[0]?.date ?? 0), new Date(commits.at(-1)?.date ?? 0)];
  const { name, numberOf, label } =
    UNITS.find((it) => it.numberOf(newest) - it.numberOf(oldest) < MOST_PERIODS) ?? YEAR;
  const groups = groupBy(commits, ({ date }) => numberOf(new Date(date)));
  const first = numberOf(oldest);
  const numbers = Array.from({ length: numberOf(newest) - first + 1 }, (_, at) => first + at);
  // A commit with a wrong clock can be centuries from the rest.
  const kept = numbers.length > MOST_PERIODS ? numbers.filter((number) => groups.has(number)) : numbers;
  return { unit: name, periods: kept.map((number) => ({ label: label(number), commits: groups.get(number) ?? [] })) };
}
