import { existsSync, readFileSync } from "node:fs";
import { dirname, join, sep } from "node:path";
import type { Repo } from "../git/repo.ts";
import { replaceFile } from "../support/files.ts";
import { shellQuote } from "./block.ts";

/** What `init` keeps for this clone. Not under `why/`, which is a cache that may be deleted. */
export function setupFolder(commonDir: string): string {
  return join(commonDir, "git-why");
}

/** The script that the hooks source. Without it they do nothing, so it is also the record that `init` ran. */
export function launcherFile(commonDir: string): string {
  return join(setupFolder(commonDir), "launch");
}

/** The installed package that this bundle belongs to, with forward slashes. */
export function packageFolder(): string {
  let folder = __dirname;
  while (!existsSync(join(folder, "package.json")) && folder !== dirname(folder)) folder = dirname(folder);
  return forShell(folder);
}

export function writeLauncher(repo: Repo): void {
  const paths = `why_package=${shellQuote(packageFolder())}\nwhy_node=${shellQuote(forShell(process.execPath))}\n`;
  const script = readFileSync(join(packageFolder(), "hooks/launch.sh"), "utf8");
  replaceFile(launcherFile(repo.commonDir), `${paths}\n${script}`);
}

function forShell(path: string): string {
  return path.split(sep).join("/");
}
