import { appendFileSync } from "node:fs";
import { join } from "node:path";
import type { Repo } from "../git/repo.ts";
import { readIfPresent } from "../support/files.ts";
import type { ChecksFile } from "./checks-file.ts";

/** In the git directory, which no clone brings along. Earlier contents stay trusted, so changing branch asks nothing. */
export function trustFile({ commonDir }: Repo): string {
  return join(commonDir, "git-why-trusted");
}

export function isTrusted(repo: Repo, file: ChecksFile): boolean {
  return readIfPresent(trustFile(repo))?.includes(markOf(file)) ?? false;
}

export function trust(repo: Repo, file: ChecksFile): void {
  if (!isTrusted(repo, file)) appendFileSync(trustFile(repo), markOf(file));
}

/** With the user's id, as several people may share one clone. */
function markOf({ text }: ChecksFile): string {
  const hash = process.getBuiltinModule("node:crypto").createHash("sha256").update(text).digest("hex");
  return `${hash} ${process.getuid?.() ?? ""}\n`;
}
