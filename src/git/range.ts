import { UserError } from "../support/errors.ts";
import { isCutOff, mergeBase, shallowBoundary } from "./ancestry.ts";
import { commitFacts, emptyTree } from "./commit-state.ts";
import { objectIds, resolveCommit } from "./objects.ts";
import type { Repo } from "./repo.ts";

export interface Range {
  /** In words, such as "main..HEAD". */
  name: string;
  /** Null for a first commit. */
  base: string | null;
  /** Null for what is staged. */
  tip: string | null;
}

export interface CommitRange extends Range {
  tip: string;
}

const USUAL_BASES = ["origin/HEAD", "origin/main", "origin/master", "main", "master"];
const DEEPEN =
  "run 'git fetch --unshallow'; in CI, set 'fetch-depth: 0' (GitHub Actions) or 'GIT_DEPTH: 0' (GitLab) instead";

/** `A..B` is B against where it left A, as a pull request shows it. One revision is that commit alone. */
export async function resolveRange(repo: Repo, typed: string): Promise<CommitRange> {
  const commitOf = async (revision: string): Promise<string> => {
    const commit = await resolveCommit(repo, revision || "HEAD");
    if (commit) return commit;
    if (revision === "HEAD") throw new UserError("there is no commit yet");
    const message = `'${revision || "HEAD"}' is not a commit`;
    throw shallowBoundary(repo)
      ? new UserError(`${message} that this shallow clone has`, { hint: DEEPEN })
      : new UserError(message, { hint: "give a range such as main..HEAD" });
  };
  const [from = "", to] = typed.split(/\.{2,3}(.*)/s);
  if (to === undefined) {
    const tip = await commitOf(from.replace(/\^!$/, ""));
    if (await isCutOff(repo, tip)) throw tooShallow(`the parent of '${typed}' is missing`);
    return { name: typed, base: (await resolveCommit(repo, `${tip}^`)) ?? null, tip };
  }
  const tip = await commitOf(to);
  const base = await mergeBase(repo, await commitOf(from), tip);
  if (base) return { name: typed, base, tip };
  const message = `the two ends of '${typed}' share no history`;
  throw shallowBoundary(repo) ? tooShallow(message) : new UserError(message);
}

/** What a range is to be merged into: for `A..B` that is A as it is now, not where B left it. */
export async function targetOf(repo: Repo, { name, base }: CommitRange): Promise<string | null> {
  const [from, to] = name.split("..");
  return (base && to !== undefined ? await resolveCommit(repo, from || "HEAD") : base) ?? base;
}

/** An amend is checked whole, with what its commit held already. */
export async function stagedRange(repo: Repo, amend: boolean = false): Promise<Range> {
  const head = await commitFacts(repo, "HEAD");
  return { name: "the staged changes", base: (amend ? head?.parents[0] : head?.id) ?? null, tip: null };
}

/** The other parents of a merge that is being amended. */
export async function amendedMergeParents(repo: Repo, { base, tip }: Range): Promise<string[]> {
  const [first, ...others] = (tip ? undefined : await commitFacts(repo, "HEAD"))?.parents ?? [];
  return first === base ? others : [];
}

/** The branch that work here is merged into: the one `named`, here or on origin, or else the first of the usual ones. */
export async function baseBranch(repo: Repo, named?: string): Promise<{ name: string; commit: string } | undefined> {
  const names = named === undefined ? USUAL_BASES : [named, `origin/${named}`];
  const ids = await objectIds(
    repo,
    names.map((name) => `${name}^{commit}`),
  );
  const at = ids.findIndex(Boolean);
  const [name, commit] = [names[at], ids[at]];
  return name && commit ? { name, commit } : undefined;
}

/** The commits of HEAD that its base branch lacks, or why there are none. */
export async function branchRange(repo: Repo, named?: string): Promise<CommitRange | { lacking: string }> {
  const [tip, branch] = [await resolveCommit(repo, "HEAD"), await baseBranch(repo, named)];
  if (!tip) return { lacking: "there is no commit yet" };
  if (!branch) return { lacking: `there is no ${named ?? "main or master"} to compare with` };
  const base = await mergeBase(repo, branch.commit, tip);
  if (base && base !== tip) return { name: `${branch.name}..HEAD`, base, tip };
  if (base) return { lacking: `HEAD has no commit that ${branch.name} lacks` };
  const lacking = `HEAD shares no history with ${branch.name}`;
  if (shallowBoundary(repo)) throw tooShallow(lacking);
  return { lacking };
}

/** What to compare with, which for a first commit is a tree. */
export async function baseOf(repo: Repo, { base }: Range): Promise<string> {
  return base ?? emptyTree(repo);
}

export function tooShallow(symptom: string): UserError {
  return new UserError(`this shallow clone is too short: ${symptom}`, { hint: DEEPEN });
}
