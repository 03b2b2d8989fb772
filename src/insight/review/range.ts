import { mergeBase } from "../../git/ancestry.ts";
import { emptyTree } from "../../git/commit-state.ts";
import { stagedFiles } from "../../git/diff.ts";
import { objectIds, resolveCommit } from "../../git/objects.ts";
import type { Repo } from "../../git/repo.ts";
import { isUnderRecords } from "../../record/paths.ts";
import { UserError } from "../../support/errors.ts";
import { isCutOff, SHALLOW_HINT } from "./shallow.ts";

export interface Range {
  /** In words, such as "main..HEAD". */
  name: string;
  /** Null for a first commit. */
  base: string | null;
  /** Null for what is staged. */
  tip: string | null;
}

const USUAL_BASES = ["origin/HEAD", "origin/main", "origin/master", "main", "master"];

/** `A..B` is B against where it left A, as a pull request shows it. One revision is that commit alone. */
export async function resolveRange(repo: Repo, typed: string | undefined): Promise<Range> {
  if (typed === undefined) return defaultRange(repo);
  const commitOf = async (revision: string): Promise<string> => {
    const commit = await resolveCommit(repo, revision || "HEAD");
    if (!commit)
      throw new UserError(`'${revision || "HEAD"}' is not a commit`, { hint: "give a range such as main..HEAD" });
    return commit;
  };
  const [from = "", to] = typed.split(/\.{2,3}(.*)/s);
  if (to === undefined) {
    const tip = await commitOf(from);
    if (await isCutOff(repo, tip)) throw new UserError(`the parent of '${typed}' is missing`, { hint: SHALLOW_HINT });
    return { name: typed, base: (await resolveCommit(repo, `${tip}^`)) ?? null, tip };
  }
  const tip = await commitOf(to);
  const base = await mergeBase(repo, await commitOf(from), tip);
  if (!base) throw new UserError(`the two ends of '${typed}' share no history`, { hint: SHALLOW_HINT });
  return { name: typed, base, tip };
}

/** What to compare with, which for a first commit is a tree. */
export async function baseOf(repo: Repo, { base }: Range): Promise<string> {
  return base ?? emptyTree(repo);
}

async function defaultRange(repo: Repo): Promise<Range> {
  const head = (await resolveCommit(repo, "HEAD")) ?? null;
  if ((await stagedFiles(repo)).some(({ path }) => !isUnderRecords(path)))
    return { name: "the staged changes", base: head, tip: null };
  const ids = await objectIds(repo, USUAL_BASES);
  const at = ids.findIndex(Boolean);
  const base = head && ids[at] && (await mergeBase(repo, ids[at], head));
  if (base && base !== head) return { name: `${USUAL_BASES[at]}..HEAD`, base, tip: head };
  const cause =
    at < 0 ? "there is no main or master to compare with" : `HEAD has no commit that ${USUAL_BASES[at]} lacks`;
  throw new UserError(
    `nothing is staged, and ${head && at >= 0 && !base ? `HEAD shares no history with ${USUAL_BASES[at]}` : cause}`,
    {
      hint: "stage a change with 'git add', or give a range such as HEAD~3..HEAD",
    },
  );
}
