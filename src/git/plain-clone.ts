import { existsSync, readFileSync, type Stats } from "node:fs";
import { dirname, join } from "node:path";
import { statIfPresent } from "../support/files.ts";

/** Any of these changes where git looks, or what it finds. */
const STEERING = ["GIT_DIR", "GIT_WORK_TREE", "GIT_COMMON_DIR", "GIT_CEILING_DIRECTORIES", "GIT_CONFIG_PARAMETERS"];

/**
 * The top of the work tree around `folder`, where that is the user's own ordinary clone. Asking git
 * takes a sixth as long as starting Node, but is right for all that is out of the ordinary.
 */
export function plainCloneAround(folder: string, env: NodeJS.ProcessEnv): string | undefined {
  if (STEERING.some((name) => env[name] !== undefined)) return undefined;
  const start = statIfPresent(folder);
  const isOwn = (stats: Stats | undefined): boolean =>
    stats?.isDirectory() === true && stats.uid === process.geteuid?.() && stats.dev === start?.dev;
  for (let top = folder; top !== dirname(top); top = dirname(top)) {
    // A folder with HEAD in it may be a git directory.
    if (!isOwn(statIfPresent(top)) || existsSync(join(top, "HEAD"))) return undefined;
    const gitDir = statIfPresent(join(top, ".git"));
    if (gitDir) return isOwn(gitDir) && isOrdinary(join(top, ".git")) ? top : undefined;
  }
  return undefined;
}

function isOrdinary(gitDir: string): boolean {
  const has = (name: string): boolean => existsSync(join(gitDir, name));
  if (!["HEAD", "objects", "refs", "config"].every(has) || has("commondir")) return false;
  const config = readFileSync(join(gitDir, "config"), "latin1");
  return /^\s*bare = false$/m.test(config) && !/worktree|^\s*\[(?:include|extensions)/im.test(config);
}
