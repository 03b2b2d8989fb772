import { patternSpans } from "../../capture/redact/patterns.ts";
import { secretSpans } from "../../capture/redact/secrets.ts";
import type { Span } from "../../capture/redact/spans.ts";
import { listSetting, loadSettings, readTeamSettings, type Settings } from "../../config/settings.ts";
import { auditedCommits, isAutonomous, writtenByMerges } from "../../explain/audited.ts";
import { isCutOff } from "../../git/ancestry.ts";
import { changedBetween } from "../../git/diff.ts";
import { trailerBlocks } from "../../git/history.ts";
import { baseOf, branchRange, type CommitRange, resolveRange, targetOf, tooShallow } from "../../git/range.ts";
import type { Repo } from "../../git/repo.ts";
import { timeLimit } from "../../support/time-limit.ts";
import { typedPathMatcher } from "../typed-paths.ts";
import { missingEntries, missingReview, trailerProblems } from "./commits.ts";
import { malformed } from "./format.ts";
import { entryHistory, type Removal } from "./history.ts";
import type { Problem } from "./problem.ts";
import { publishedSecrets } from "./secrets.ts";
import { NO_RECORDS, readSides } from "./versions.ts";

export interface Verification {
  passed: boolean;
  range: CommitRange;
  commits: number;
  problems: Problem[];
  removed: Removal[];
}

export interface VerifyOptions {
  /** All history up to the range's tip. */
  all?: boolean;
  /** Beside those in `why.reviewPath`. */
  reviewPaths?: readonly string[];
}

interface Policy {
  trailers: Settings["trailers"];
  redact: string[];
  reviewPaths: string[];
}

const PATTERN_TIME_MS = 30_000;

/** Holds a range of commits to the rules of the format and the team's policy. It reads no session. */
export async function verify(
  repo: Repo,
  typed: string | undefined,
  options: VerifyOptions = {},
): Promise<Verification> {
  const range = await rangeOf(repo, typed, options.all ?? false);
  // Where there are several merge bases, one of them does not cover all that the target has.
  const target = await targetOf(repo, range);
  const commits = await auditedCommits(repo, { base: target, tip: range.tip });
  for (const { commit, parents } of commits) {
    if (parents.length === 0 && (await isCutOff(repo, commit)))
      throw tooShallow(`it lacks the parent of ${commit.slice(0, 8)}`);
  }
  const policy = await policyOf(repo, target);
  const blocks = await trailerBlocks(repo, [range.tip, ...(range.base ? [`^${range.base}`] : [])]);
  const files = await changedBetween(repo, await baseOf(repo, range), range.tip);
  const [sides = { before: NO_RECORDS, after: NO_RECORDS }] = await readSides(repo, [files]);
  const history = await entryHistory(repo, commits, { tip: range.tip, files, ...sides });
  const isGuarded = typedPathMatcher([...policy.reviewPaths, ...(options.reviewPaths ?? [])]);
  const findRedacted = patternSpans(policy.redact, PATTERN_TIME_MS);
  const written = await writtenByMerges(repo, commits.filter(isAutonomous));
  const problems = [
    ...commits.flatMap((it) => trailerProblems(it, blocks.get(it.commit) ?? [], policy.trailers)),
    ...(await missingEntries(repo, commits)),
    ...malformed(sides),
    ...(await publishedSecrets(repo, commits, (text): Span[] => [...secretSpans(text), ...findRedacted(text)])),
    ...history.problems,
    ...timeLimit(
      PATTERN_TIME_MS,
      "a why.reviewPath",
    )(() => commits.flatMap((it) => missingReview(it, isGuarded, written.get(it.commit)))),
  ];
  const passed = problems.every(({ level }) => level !== "error");
  return { passed, range, commits: commits.length, problems, removed: history.removed };
}

async function rangeOf(repo: Repo, typed: string | undefined, all: boolean): Promise<CommitRange> {
  const branch = typed === undefined && !all ? await branchRange(repo) : undefined;
  if (branch && "tip" in branch) return branch;
  const range = await resolveRange(repo, typed ?? "HEAD");
  if (all) return { name: `all history of ${typed ?? "HEAD"}`, base: null, tip: range.tip };
  return branch ? { ...range, name: `the last commit, as ${branch.lacking}` } : range;
}

/** With the base's policy too, so that a change cannot lift the rule that it breaks. */
async function policyOf(repo: Repo, base: string | null): Promise<Policy> {
  const settings = await loadSettings(repo);
  // The change may be the one that mends an unreadable file.
  const earlier = base ? await readTeamSettings(repo, base).catch(() => undefined) : undefined;
  return {
    trailers: earlier?.get("why.trailers")?.at(-1)?.trim().toLowerCase() === "require" ? "require" : settings.trailers,
    redact: [...new Set([...settings.redact, ...(earlier?.get("why.redact") ?? []).filter(isUsable)])],
    reviewPaths: [...(await listSetting(repo, "why.reviewpath")), ...(earlier?.get("why.reviewpath") ?? [])],
  };
}

function isUsable(pattern: string): boolean {
  try {
    patternSpans([pattern]);
    return true;
  } catch {
    return false;
  }
}
