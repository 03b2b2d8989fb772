import { existsSync, readFileSync } from "node:fs";
import { dirname, join, sep } from "node:path";
import type { Repo } from "../git/repo.ts";
import { replaceFile } from "../support/files.ts";
import { shellQuote } from "../support/text.ts";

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
  replaceFile(launcherFile(repo.commonDir), launcherScript());
}

/** Points the hooks at this installation, in a clone that has run `init`. */
export function relink(repo: Repo): void {
  if (isSetUp(repo.commonDir)) writeLauncher(repo);
}

export function isSetUp(commonDir: string): boolean {
  return existsSync(launcherFile(commonDir));
}

/** Whether the hooks start this installation as it is now. Any Node will do. */
export function launchesThisPackage(repo: Repo): boolean {
  const anyNode = (script: string): string => script.replace(/^why_node=.*$/m, "");
  return anyNode(readFileSync(launcherFile(repo.commonDir), "utf8")) === anyNode(launcherScript());
}

function launcherScript(): string {
  const paths = `why_package=${shellQuote(packageFolder())}\nwhy_node=${shellQuote(forShell(process.execPath))}\n`;
  return `${paths}\n${readFileSync(join(packageFolder(), "hooks/launch.sh"), "utf8")}`;
}

function forShell(path: string): string {
  return path.split(sep).join("/");
}
