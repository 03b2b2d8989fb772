import { periodTest } from "../../git/dates.ts";
import { isAtOrBelow } from "../../git/paths.ts";
import { normalMode } from "../../record/entry.ts";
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
    const isInPeriod = await periodTest(history.repo, filters);
    const times = history.column("time");
    keep((commit) => isInPeriod(times[commit] ?? 0));
  }
  return { commits: passing, files: touched?.files };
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
