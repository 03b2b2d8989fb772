import { existsSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { readIfPresent } from "../support/files.ts";
import { processes } from "../support/processes.ts";
import { readObjects } from "./objects.ts";
import type { Repo } from "./repo.ts";
import { type GitPlace, gitText, tryGit } from "./run.ts";
import { TRAILER_BLOCK, unfolded } from "./trailer-block.ts";

export interface CommitFacts {
  id: string;
  parents: string[];
  /** Milliseconds since the epoch. */
  authorTime: number;
  commitTime: number;
  authorEmail: string;
  /** Its trailer block, one unfolded trailer per line. */
  trailers: string;
}

export function commitFactsQuery(revision: string): string[] {
  const format = `--format=%H%n%P%n%at%n%ct%n%ae%n${TRAILER_BLOCK}`;
  return ["-c", "trailer.separators=:", "rev-list", "--max-count=1", "--encoding=UTF-8", format, revision, "--"];
}

/** `undefined` when there is no such commit, as with HEAD before the first one. */
export async function commitFacts(place: GitPlace, revision: string): Promise<CommitFacts | undefined> {
  const { code, stdout } = await tryGit(place, commitFactsQuery(revision));
  const [, id, parents = "", authored, committed, authorEmail = "", ...trailers] = stdout.toString().split("\n");
  if (code !== 0 || !id) return undefined;
  return {
    id,
    parents: parents.split(" ").filter(Boolean),
    authorTime: Number(authored) * 1000,
    commitTime: Number(committed) * 1000,
    authorEmail,
    trailers: unfolded(trailers).join("\n"),
  };
}

export async function emptyTree(place: GitPlace): Promise<string> {
  return (await gitText(place, ["hash-object", "-t", "tree", "--stdin"], { input: "" })).trim();
}

/**
 * The commits whose lines a merge, pick, revert or rebase in progress brings in, or "unnamed" after
 * `merge --squash` or `--no-commit`, where git does not keep them.
 */
export async function commitsBroughtIn(repo: Repo): Promise<string[] | "unnamed"> {
  const has = (name: string): boolean => existsSync(join(repo.gitDir, name));
  if (has("SQUASH_MSG")) return "unnamed";
  const merged = mergedHeads(repo);
  if (merged.length > 0) return merged;
  // REBASE_HEAD can outlive its rebase.
  const rebasing = has("rebase-merge") || has("rebase-apply");
  if (!rebasing && !has("MERGE_MSG")) return [];
  const names = ["CHERRY_PICK_HEAD", "REVERT_HEAD^", ...(rebasing ? ["REBASE_HEAD"] : [])];
  const ids = (await readObjects(repo, names)).flatMap((commit) => (commit ? [commit.id] : []));
  return ids.length > 0 || rebasing ? ids : "unnamed";
}

/** The other parents of a merge in progress. */
export function mergedHeads({ gitDir }: Repo): string[] {
  return readIfPresent(join(gitDir, "MERGE_HEAD"))?.toString().match(/\w+/g) ?? [];
}

/** The repository of a running hook, which git starts at the top of the work tree. It saves asking git. */
export function hookRepo(gitDirAsGiven: string, env: NodeJS.ProcessEnv): Repo {
  const gitDir = resolve(gitDirAsGiven);
  const shared = env.GIT_COMMON_DIR ?? readIfPresent(join(gitDir, "commondir"))?.toString().trim() ?? ".";
  return { root: process.cwd(), prefix: "", gitDir, commonDir: resolve(gitDir, shared), env };
}

/** The same repository with its lasting index, where a hook was handed one that git made for this commit. */
export function withRealIndex(repo: Repo): Repo {
  return usesLockedIndex(repo) ? { ...repo, relay: undefined, env: { ...repo.env, GIT_INDEX_FILE: undefined } } : repo;
}

/** True under `commit -a` and `commit PATH`. */
export function usesLockedIndex(repo: Repo): boolean {
  return repo.env.GIT_INDEX_FILE?.endsWith(".lock") ?? false;
}

/** True under `commit PATH`, whose index holds HEAD and those paths alone. */
export function isPartialCommit(repo: Repo): boolean {
  return basename(repo.env.GIT_INDEX_FILE ?? "").startsWith("next-index-");
}

/** This work tree, then the repository's other worktrees. */
export async function worktreeRoots(repo: Repo): Promise<string[]> {
  const linked = existsSync(join(repo.commonDir, "worktrees"));
  const listing = linked ? await gitText(repo, ["worktree", "list", "--porcelain"]) : "";
  const others = [...listing.matchAll(/^worktree (.+)$/gm)].map(([, root = ""]) => root);
  return [...new Set([repo.root.replaceAll("\\", "/"), ...others])];
}

/** The arguments of the running `git commit`, which git does not tell its hooks. Empty where they cannot be had. */
export function commitArguments(pid: number): string[] {
  if (pid === 0) return [];
  try {
    const exact = readIfPresent(`/proc/${pid}/cmdline`)?.toString().split("\0");
    return (
      exact ??
      processes()
        .execFileSync("ps", ["-ww", "-o", "args=", "-p", `${pid}`], { encoding: "utf8" })
        .split(/\s+/)
    );
  } catch {
    return [];
  }
}
