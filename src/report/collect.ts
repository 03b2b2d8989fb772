import { basename } from "node:path";
import { type AuditedCommit, auditedCommits, writtenByMerges } from "../explain/audited.ts";
import { trailerValues } from "../explain/log.ts";
import { isCutOff, shallowBoundary } from "../git/ancestry.ts";
import { withEarlierNames } from "../git/changes.ts";
import { periodTest } from "../git/dates.ts";
import { type Commit, hasHistory } from "../git/history.ts";
import { resolveCommit } from "../git/objects.ts";
import { isAtOrBelowAny } from "../git/paths.ts";
import { resolveRange, targetOf } from "../git/range.ts";
import type { Repo } from "../git/repo.ts";
import { normalMode } from "../record/entry.ts";
import { UserError } from "../support/errors.ts";
import { oneLine } from "../support/text.ts";
import { currentTime, utcTime } from "../support/time.ts";
import { changeReader } from "./changes.ts";
import type { Report, ReportedChange, ReportedCommit } from "./model.ts";

/** A change must pass every kind, and one of each kind's values. */
export interface ReportFilters {
  /** `BASE..TIP`, or a revision for all its history. */
  range?: string;
  since?: string;
  until?: string;
  /** From the root. Earlier names count too. */
  paths?: readonly string[];
  agents?: readonly string[];
  /** Part of a name, as are `reviewers`. */
  models?: readonly string[];
  modes?: readonly string[];
  reviewers?: readonly string[];
  unreviewed?: boolean;
}

/** As GitHub, Bitbucket and Azure DevOps word a merge, and as a squash ends. */
const REQUEST = /^Merge(?:d in .*\(| )pull request (#\d+)|^Merged PR (\d+)|\(([#!]\d+)\)$/;

export async function collectReport(repos: readonly Repo[], filters: ReportFilters): Promise<Report> {
  const report: Report = {
    repos: [],
    filters: inWords(filters),
    generated: utcTime(currentTime(repos[0]?.env ?? {})),
    commits: [],
    warnings: [],
  };
  for (const repo of repos) {
    const isAmbiguous = repos.some((other) => other !== repo && basename(other.root) === basename(repo.root));
    const name = repo.root
      .split(/[\\/]/)
      .slice(isAmbiguous ? -2 : -1)
      .join("/");
    const range = await rangeOf(repo, filters.range);
    report.repos.push({ name, range: filters.range ?? "HEAD", tip: range?.tip ?? null });
    if (range) report.commits = report.commits.concat(await commitsOf(repo, name, range, filters));
    if (shallowBoundary(repo))
      report.warnings.push(`${name} is a shallow clone, so older changes are missing; run 'git fetch --unshallow'`);
  }
  if (report.commits.length === 0) await refuseUnknownPaths(repos, filters.paths ?? []);
  report.commits.sort((a, b) => Date.parse(b.date) - Date.parse(a.date));
  return report;
}

async function rangeOf(
  repo: Repo,
  typed: string | undefined,
): Promise<{ base: string | null; tip: string } | undefined> {
  if (typed && /\.\.|\^!$/.test(typed)) {
    const range = await resolveRange(repo, typed);
    return { base: await targetOf(repo, range), tip: range.tip };
  }
  const tip = await resolveCommit(repo, typed ?? "HEAD");
  if (typed && !tip)
    throw new UserError(`'${typed}' is not a commit`, {
      hint: "give a range such as v1.0..HEAD, and a path with --path",
    });
  return tip ? { base: null, tip } : undefined;
}

async function commitsOf(
  repo: Repo,
  name: string,
  range: { base: string | null; tip: string },
  filters: ReportFilters,
): Promise<ReportedCommit[]> {
  const isInPeriod = await periodTest(repo, filters);
  const paths = filters.paths?.includes("") ? [] : await withEarlierNames(repo, range.tip, filters.paths ?? []);
  const isWanted = ({ date }: Commit): boolean => isInPeriod(Date.parse(date) / 1000);
  const changesOf = await changeReader(repo, range.tip, isAtOrBelowAny(new Set(paths.length > 0 ? paths : [""])));
  const reported: ReportedCommit[] = [];
  const commits = await auditedCommits(repo, range, { paths, isWanted });
  const written = await writtenByMerges(repo, commits, paths);
  for (const audited of commits) {
    const { commit, subject, author, email, reviewers, parents } = audited;
    // The oldest commit of a shallow clone seems to have made every file and entry.
    if (!hasWantedReview(audited, filters) || (parents.length === 0 && (await isCutOff(repo, commit)))) continue;
    const changes = (await changesOf(audited, written.get(commit))).filter((change) => isWantedChange(change, filters));
    if (changes.length === 0) continue;
    const merge = audited.merges.find((it) => requestOf(it)) ?? audited.merges.at(-1);
    const trailer = (key: string): string | null => oneLine(trailerValues(audited, key).at(-1) ?? "") || null;
    reported.push({
      repo: name,
      commit,
      date: inUtc(audited.date),
      subject: oneLine(subject),
      person: oneLine(author),
      email: oneLine(email),
      what: trailer("What"),
      why: trailer("Why"),
      reviewers: reviewers.map(oneLine),
      merge: merge ? { commit: merge.commit, date: inUtc(merge.date), by: oneLine(merge.author) } : null,
      request: (merge && requestOf(merge)) ?? requestOf(audited) ?? null,
      changes,
    });
  }
  return reported;
}

function requestOf({ subject }: Commit): string | undefined {
  const [, pull, azure, squashed] = REQUEST.exec(subject) ?? [];
  return pull ?? squashed ?? (azure && `!${azure}`);
}

function hasWantedReview({ reviewers }: AuditedCommit, { reviewers: wanted, unreviewed }: ReportFilters): boolean {
  return (
    !(unreviewed && reviewers.length > 0) &&
    passes(wanted, (part) => reviewers.some((it) => it.toLowerCase().includes(part)))
  );
}

function isWantedChange({ agent, model, mode }: ReportedChange, { agents, models, modes }: ReportFilters): boolean {
  return (
    passes(agents, (name) => agent?.toLowerCase() === name) &&
    passes(models, (part) => model?.toLowerCase().includes(part) ?? false) &&
    passes(modes, (name) => mode === normalMode(name))
  );
}

function passes(wanted: readonly string[] = [], test: (lowerCase: string) => boolean): boolean {
  return wanted.length === 0 || wanted.some((value) => test(value.toLowerCase()));
}

/** A misspelt path must not read as "nothing was changed there". */
async function refuseUnknownPaths(repos: readonly Repo[], paths: readonly string[]): Promise<void> {
  for (const path of paths.filter(Boolean)) {
    const known = await Promise.all(repos.map((repo) => hasHistory(repo, path)));
    if (!known.includes(true))
      throw new UserError(`no commit changes '${path}'`, { hint: "give a file or folder, as git log takes it" });
  }
}

function inWords({ since, until, paths, agents, models, modes, reviewers, unreviewed }: ReportFilters): string[] {
  const named = {
    path: paths?.map((path) => path || "."),
    since,
    until,
    agent: agents,
    model: models,
    mode: modes,
    reviewer: reviewers,
  };
  const given = Object.entries(named).flatMap(([name, value]) =>
    value?.length ? `${name} ${[value].flat().join(" or ")}` : [],
  );
  return [...given, ...(unreviewed ? ["unreviewed"] : [])].map(oneLine);
}

/** A damaged commit may have no date. */
function inUtc(date: string): string {
  return utcTime(Date.parse(date) || 0);
}
