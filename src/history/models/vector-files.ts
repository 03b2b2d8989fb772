import { existsSync } from "node:fs";
import { join } from "node:path";
import { cacheDir, type Repo } from "../../git/repo.ts";
import { hashOf } from "../store/table.ts";

export function hasVectors(repo: Repo): boolean {
  return existsSync(join(cacheDir(repo), "vectors"));
}

export function vectorFolder(repo: Repo, model: string): string {
  return join(cacheDir(repo), "vectors", `${model.replace(/[^\w-]/g, "_").slice(0, 60)}-${hashOf(model).toString(36)}`);
}
