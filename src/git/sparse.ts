import { existsSync } from "node:fs";
import { join } from "node:path";
import { placeInside, readIfPresent } from "../support/files.ts";
import { processes } from "../support/processes.ts";
import type { Repo } from "./repo.ts";

/** A file of the work tree. A team's rules still hold where a sparse checkout leaves it out. */
export function readPolicyFile(repo: Repo, path: string): Buffer | undefined {
  const bytes = readIfPresent(placeInside(repo.root, path));
  if (bytes || !existsSync(join(repo.gitDir, "info/sparse-checkout"))) return bytes;
  const options = { cwd: repo.root, env: repo.env, windowsHide: true };
  const { status, stdout } = processes().spawnSync("git", ["cat-file", "blob", `:0:${path}`], options);
  return status === 0 ? stdout : undefined;
}
