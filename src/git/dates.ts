import { UsageError } from "../support/errors.ts";
import { type GitPlace, gitText } from "./run.ts";

/** The other spellings of a day that git reads, such as 2026/4/11 and "Apr 11, 2026". */
const BARE_DAY = /^(?:today|yesterday|\d+[-/.]\d+[-/.]\d+|(?:[a-z]{3,9} \d\d?|\d\d? [a-z]{3,9}),? \d{4})$/i;

/** Git passes over words that it does not know, and would read "release 2" as the second of the month. */
const DATE_WORD =
  /^(?:(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec|mon|tue|wed|thu|fri|sat|sun)[a-z]*|(?:second|minute|hour|day|week|year)s?|ago|last|now|today|yesterday|noon|midnight|[ap]m|one|two|three|four|five|six|seven|eight|nine|ten|and|at|of|st|nd|rd|th|utc|z|t|(?:gm|bs|[ecmp][sd]|ces?)t)$/i;

/** A test of times, in seconds, for `--since` and `--until`. Both days count whole. */
export async function periodTest(
  place: GitPlace,
  { since, until }: { since?: string; until?: string },
): Promise<(seconds: number) => boolean> {
  const from = since === undefined ? Number.NEGATIVE_INFINITY : await secondsOf(place, since, "00:00:00");
  const to = until === undefined ? Number.POSITIVE_INFINITY : await secondsOf(place, until, "23:59:59");
  return (seconds) => seconds >= from && seconds <= to;
}

/** A bare day stands for its `clock`, where git would take the present time of day. */
export async function secondsOf(place: GitPlace, date: string, clock: string): Promise<number> {
  const isIso = /^\d{4}-\d\d-\d\d(?:$|T)/.test(date);
  const seconds = isIso
    ? Date.parse(date.length === 10 ? `${date}T${clock}` : date) / 1000
    : await approximateDate(place, date);
  const isNow = !isIso && Math.abs(seconds - Date.now() / 1000) < 3 && !/^(?:now|today)$/i.test(date);
  // Git would fill in today's month and day.
  const lacksDay = /^\d{4}(?:[-/]\d\d?)?$/.test(date);
  const hasOtherWords = date.match(/[a-z]+/gi)?.some((word) => !DATE_WORD.test(word));
  if (Number.isNaN(seconds) || isNow || lacksDay || hasOtherWords)
    throw new UsageError(`'${date}' is not a date`, "use 2026-04-11 or '2 weeks ago'");
  if (isIso || !BARE_DAY.test(date)) return seconds;
  const [hours = 0, minutes, rest] = clock.split(":").map(Number);
  return new Date(seconds * 1000).setHours(hours, minutes, rest) / 1000;
}

/** A date as `git log --since` reads it, in seconds. Git takes whatever it cannot read for now. */
async function approximateDate(place: GitPlace, text: string): Promise<number> {
  return Number((await gitText(place, ["rev-parse", `--since=${text}`])).split("=")[1]);
}
