import { realpathSync } from "node:fs";
import { isAbsolute, join, relative, resolve, sep } from "node:path";
import { UserError } from "../support/errors.ts";
import { plainCloneAround } from "./plain-clone.ts";
import { type GitPlace, gitFailure, tryGit } from "./run.ts";

export interface Repo extends GitPlace {
  /** The top of the work tree. */
  root: string;
  /** The current folder relative to `root`: empty, or ending in a slash. */
  prefix: string;
  /** This worktree's own git directory. */
  gitDir: string;
  /** The git directory that all worktrees share. */
  commonDir: string;
}

const PATH_VARIABLES = ["GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE"];

export async function openRepo(cwd: string = process.cwd(), env: NodeJS.ProcessEnv = process.env): Promise<Repo> {
  // Git runs in the root from here on, where a path relative to `cwd` would mean something else.
  const anchored = { ...env };
  for (const name of PATH_VARIABLES) if (env[name]) anchored[name] = resolve(cwd, env[name]);
  const here = realPlace(cwd);
  const top = plainCloneAround(here, env);
  if (top) {
    const below = pathBelow(top, here);
    return {
      root: top,
      gitDir: join(top, ".git"),
      commonDir: join(top, ".git"),
      prefix: below ? `${below}/` : "",
      env: anchored,
    };
  }
  const args = [
    "rev-parse",
    "--path-format=absolute",
    "--show-toplevel",
    "--git-dir",
    "--git-common-dir",
    "--show-prefix",
  ];
  const result = await tryGit({ root: cwd, env }, args, { env: { LC_ALL: "C" } });
  if (result.stderr.includes("must be run in a work tree")) {
    throw new UserError("not inside a git work tree", {
      hint: "change to one; a bare clone gets one with 'git worktree add'",
    });
  }
  if (result.stderr.includes("not a git repository")) {
    throw new UserError("not inside a git work tree", { hint: "change to a repository, or make one with 'git init'" });
  }
  const [root, gitDir, commonDir, prefix = ""] = result.stdout.toString().split("\n");
  if (result.code !== 0 || !root || !gitDir || !commonDir) throw gitFailure(args, result.stderr);
  return { root: resolve(root), gitDir: resolve(gitDir), commonDir: resolve(commonDir), prefix, env: anchored };
}

/** Holds only what can be rebuilt: it may be deleted at any moment, and may be read-only. */
export function cacheDir(repo: Repo): string {
  return join(repo.commonDir, "why");
}

/** Turns a path as the user typed it into one relative to the root, with forward slashes. The root is "". */
export function repoPath(repo: Repo, typed: string): string {
  const place = resolve(repo.root, repo.prefix, typed);
  const path = pathBelow(repo.root, place) ?? pathBelow(repo.root, realPlace(place));
  if (path === undefined) throw new UserError(`'${typed}' is outside the repository`);
  return path;
}

export function pathBelow(root: string, place: string): string | undefined {
  const path = relative(root, place);
  return path === ".." || path.startsWith(`..${sep}`) || isAbsolute(path) ? undefined : path.split(sep).join("/");
}

function realPlace(place: string): string {
  try {
    return realpathSync(place);
  } catch {
    return place;
  }
}
