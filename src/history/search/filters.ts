import { approximateDate } from "../../git/ancestry.ts";
import { isAtOrBelow } from "../../git/paths.ts";
import type { Repo } from "../../git/repo.ts";
import { normalMode } from "../../record/entry.ts";
import { UsageError } from "../../support/errors.ts";
import { mappedAuthors } from "../authors.ts";
import { forEachChange } from "../changes.ts";
import type { History } from "../history.ts";
import { agentTerm, DOC_SHIFT, modeTerm, NONE } from "../store/layout.ts";

/** A commit must pass every kind, and one of each kind's values. */
export interface Filters {
  /** Files or folders from the root, under their present or their earlier names. */
  paths?: readonly string[];
  /** Part of a name or address, as committed or as `.mailmap` has it. */
  authors?: readonly string[];
  agents?: readonly string[];
  modes?: readonly string[];
  /** Author dates, as git takes them. */
  since?: string;
  until?: string;
}

export interface Passing {
  /** One byte for each commit: 1 if it is in HEAD's history and passes. */
  commits: Uint8Array;
  /** With a filter on paths, every name that the files have had. */
  files?: Set<string>;
}

/** The other spellings of a day that git reads, such as 2026/4/11 and "Apr 11, 2026". */
const BARE_DAY = /^(?:today|yesterday|\d+[-/.]\d+[-/.]\d+|(?:[a-z]{3,9} \d\d?|\d\d? [a-z]{3,9}),? \d{4})$/i;

export async function applyFilters(history: History, filters: Filters): Promise<Passing> {
  const { paths = [], authors = [], agents = [], modes = [], since, until } = filters;
  const passing = history.live.slice();
  const keep = (passes: (commit: number) => unknown): void => {
    for (let commit = 0; commit < passing.length; commit++) if (passing[commit] && !passes(commit)) passing[commit] = 0;
  };
  const keepMarked = (marks: Uint8Array): void => keep((commit) => marks[commit]);
  const touched = paths.length > 0 ? touching(history, paths) : undefined;
  if (touched) keepMarked(touched.commits);
  if (authors.length > 0) keepMarked(await writtenBy(history, authors));
  if (agents.length > 0) keepMarked(labelled(history, agents.map(agentTerm)));
  if (modes.length > 0) {
    const [autonomous, attended] = [labelled(history, [modeTerm("autonomous")]), labelled(history, [modeTerm("hitl")])];
    const wanted = modes.map(normalMode);
    keep((commit) => wanted.includes(autonomous[commit] ? "autonomous" : attended[commit] ? "hitl" : ""));
  }
  if (since !== undefined || until !== undefined) {
    const from = since === undefined ? 0 : await secondsOf(history.repo, since, "00:00:00");
    const to = until === undefined ? NONE : await secondsOf(history.repo, until, "23:59:59");
    const times = history.column("time");
    keep((commit) => (times[commit] ?? 0) >= from && (times[commit] ?? 0) <= to);
  }
  return { commits: passing, files: touched?.files };
}

/** A bare day stands for its `clock`, where git would take the present time of day. */
export async function secondsOf(repo: Repo, date: string, clock: string): Promise<number> {
  const isIso = /^\d{4}-\d\d-\d\d(?:$|T)/.test(date);
  const seconds = isIso
    ? Date.parse(date.length === 10 ? `${date}T${clock}` : date) / 1000
    : await approximateDate(repo, date);
  const isNow = !isIso && Math.abs(seconds - Date.now() / 1000) < 3 && !/^(?:now|today)$/i.test(date);
  // Git would fill in today's month and day.
  const lacksDay = /^\d{4}(?:[-/]\d\d?)?$/.test(date);
  if (Number.isNaN(seconds) || isNow || lacksDay)
    throw new UsageError(`'${date}' is not a date`, "use 2026-04-11 or '2 weeks ago'");
  if (isIso || !BARE_DAY.test(date)) return seconds;
  const [hours = 0, minutes, rest] = clock.split(":").map(Number);
  return new Date(seconds * 1000).setHours(hours, minutes, rest) / 1000;
}

function touching(history: History, paths: readonly string[]): Passing {
  const [commits, files] = [new Uint8Array(history.count), new Set<string>()];
  forEachChange(history, ({ commit, path, lastPath }) => {
    for (const wanted of paths) {
      if (!isAtOrBelow(path, wanted) && !isAtOrBelow(lastPath, wanted)) continue;
      commits[commit] = 1;
      files.add(path).add(lastPath);
    }
  });
  return { commits, files };
}

async function writtenBy(history: History, names: readonly string[]): Promise<Uint8Array> {
  const people = history.authors;
  const mapped = await mappedAuthors(history);
  const parts = names.map((name) => name.toLowerCase());
  const isNamed = (person: string): boolean => parts.some((part) => person.toLowerCase().includes(part));
  const wanted = people.map((person, at) => Number(isNamed(person) || isNamed(mapped[at] ?? "")));
  return Uint8Array.from(history.column("author"), (author) => wanted[author] ?? 0);
}

function labelled(history: History, terms: readonly string[]): Uint8Array {
  const marks = new Uint8Array(history.count);
  for (const segment of history.segments) {
    const { about, carrier } = segment.docs;
    for (const posting of terms.flatMap((term) => [...segment.postings(term).postings])) {
      if (history.live[carrier[posting >>> DOC_SHIFT] ?? NONE]) marks[about[posting >>> DOC_SHIFT] ?? NONE] = 1;
    }
  }
  return marks;
}
