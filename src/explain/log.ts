import { join } from "node:path";
import { type Commit, earlierNames, listCommits } from "../git/history.ts";
import { resolveCommit } from "../git/objects.ts";
import { type Repo, repoPath } from "../git/repo.ts";
import { type EntryHead, EntryLocator } from "../record/arrivals.ts";
import { normalMode } from "../record/entry.ts";
import { UsageError } from "../support/errors.ts";
import type { LogArguments } from "./log-arguments.ts";

export interface LoggedCommit extends Commit {
  entries: EntryHead[];
  /** The trailer's first, then any other that wrote part of it. */
  agents: string[];
  /** From the trailers, or from the entries where a squash or a backfill left none. */
  mode: string | null;
}

export interface LogFilters {
  /** `Key: value` or just `Key`. A commit must have them all. */
  trailers?: readonly string[];
  /** A commit must have one of these. */
  agents?: readonly string[];
  modes?: readonly string[];
  /** Only commits that have entries. */
  recorded?: boolean;
}

/** The commits that git lists for `args` and that pass the filters, a batch at a time. */
export async function* logCommits(repo: Repo, args: LogArguments, filters: LogFilters): AsyncGenerator<LoggedCommit[]> {
  if (!args.reverse) return yield* newestFirst(repo, args, filters);
  const all: LoggedCommit[][] = [];
  for await (const batch of newestFirst(repo, args, filters)) all.push(batch);
  yield all.flat().reverse();
}

/** The paths as typed, and with --follow the file's earlier names too, as pathspecs. */
export async function followedPaths(repo: Repo, { selection, paths }: LogArguments): Promise<string[]> {
  const earlier = selection.includes("--follow") && paths[0] ? await earlierNames(repo, repoPath(repo, paths[0])) : [];
  return [...paths, ...earlier.map((name) => `:(top,literal)${name}`)];
}

export function trailerValues({ trailers }: Commit, key: string): string[] {
  return trailers.filter((trailer) => trailer.key.toLowerCase() === key.toLowerCase()).map(({ value }) => value);
}

async function* newestFirst(repo: Repo, args: LogArguments, filters: LogFilters): AsyncGenerator<LoggedCommit[]> {
  const trailerTests = (filters.trailers ?? []).map(trailerTest);
  const [locator, head] = await Promise.all([EntryLocator.open(repo), resolveCommit(repo, "HEAD")]);
  if (!head && args.selection.every((arg) => arg.startsWith("-") && !/^--(all|branches|remotes|tags)/.test(arg)))
    return;
  const here = { ...repo, root: join(repo.root, repo.prefix) };
  const filtered = Object.values(filters).some((filter) => filter === true || filter?.length > 0);
  let toSkip = args.skip;
  let wanted = args.limit ?? Number.POSITIVE_INFINITY;
  const limit = filtered || args.limit === undefined ? [] : [`--max-count=${toSkip + wanted}`];
  const paths = args.paths.length > 0 ? ["--", ...args.paths] : [];
  for await (const batch of listCommits(here, [...limit, ...args.selection, ...paths])) {
    const commits = batch.filter((commit) => trailerTests.every((passes) => passes(commit)));
    const entries = await locator.entriesOf(commits.map(({ commit }) => commit));
    const passed = commits
      .map((commit, at) => described(commit, entries[at] ?? []))
      .filter((it) => matches(it, filters));
    const shown = passed.slice(toSkip, toSkip + wanted);
    toSkip = Math.max(0, toSkip - passed.length);
    wanted -= shown.length;
    yield shown;
    if (wanted === 0) return;
  }
}

function described(commit: Commit, entries: EntryHead[]): LoggedCommit {
  const ofEntries = (name: string): string[] => [
    ...new Set(entries.flatMap(({ attributes }) => attributes[name] ?? [])),
  ];
  const [agents, modes] = [trailerValues(commit, "Agent"), trailerValues(commit, "Mode")];
  const allModes = (modes.length > 0 ? modes : ofEntries("mode")).map(normalMode);
  return {
    ...commit,
    entries,
    agents: [...new Set([...agents, ...ofEntries("tool").filter((tool) => agents.length === 0 || tool !== "human")])],
    mode: allModes.includes("autonomous") ? "autonomous" : (allModes[0] ?? null),
  };
}

function matches({ agents, mode, entries }: LoggedCommit, filters: LogFilters): boolean {
  const isAmong = (wanted: readonly string[] = [], test: (value: string) => boolean): boolean =>
    wanted.length === 0 || wanted.some(test);
  return (
    isAmong(filters.agents, (name) => agents.some((agent) => agent.toLowerCase() === name.toLowerCase())) &&
    isAmong(filters.modes, (name) => normalMode(name) === mode) &&
    (!filters.recorded || entries.length > 0)
  );
}

function trailerTest(filter: string): (commit: Commit) => boolean {
  const [, key, wanted = ""] = /^\s*([\w-]+)\s*(?:[:=](.*))?$/s.exec(filter) ?? [];
  if (!key) throw new UsageError(`'${filter}' is not a trailer`, "write it as --trailer='Mode: autonomous'");
  const normal = key.toLowerCase() === "mode" ? normalMode : (value: string): string => value.trim().toLowerCase();
  return (commit) => trailerValues(commit, key).some((value) => !wanted.trim() || normal(value) === normal(wanted));
}
