import { existsSync, rmSync } from "node:fs";
import { join, relative, resolve } from "node:path";
import type { Repo } from "../git/repo.ts";
import { readIfPresent, replaceFile } from "../support/files.ts";
import { COMMIT_HOOKS, type HookName, hasBlock, KEEPER_HOOK } from "./block.ts";
import { addToHook, readScript, removeFromHook } from "./hook-file.ts";
import { keptFolder } from "./kept.ts";
import { isSetUp, launcherFile, setupFolder, writeLauncher } from "./launcher.ts";
import { activeSite, awaitedHuskySite, generatorOf, managerOf, type Site, shownPath, siteAt } from "./sites.ts";

const ALL_HOOKS: HookName[] = [...COMMIT_HOOKS, KEEPER_HOOK];
/** What the pre-commit framework and lefthook append to the name of a hook that they find in their way. */
const DISPLACED = [".legacy", ".old"];
/** In a hooks folder that several repositories share: the git directories of those that ran `init`. */
const USERS_FILE = "git-why-repositories";

export interface InstalledHooks {
  site: Site;
  /** Changed files in the work tree, which the user may want to commit. */
  teamFiles: string[];
}

export async function installHooks(repo: Repo): Promise<InstalledHooks> {
  const site = await activeSite(repo);
  writeLauncher(repo);
  const teamFiles: string[] = [];
  for (const each of [site, awaitedHuskySite(repo, site)]) {
    if (!each) continue;
    const changed = installAt(repo, each);
    if (changed.length > 0 && existsSync(keptFolder(each.folder))) changed.push(keptFolder(each.folder));
    if (each.scope === "team") teamFiles.push(...changed.map((file) => shownPath(repo, file)));
  }
  return { site, teamFiles };
}

function installAt(repo: Repo, site: Site): string[] {
  const changed: string[] = [];
  for (const hook of needsKeeper(site) ? ALL_HOOKS : COMMIT_HOOKS) {
    removeDisplaced(site.folder, hook);
    if (!addToHook(site.folder, hook, site.underHusky)) continue;
    changed.push(join(site.folder, hook));
    rememberFolder(repo, site);
  }
  if (site.scope === "shared") {
    rememberFolder(repo, site);
    addLine(join(site.folder, USERS_FILE), repo.commonDir);
  }
  return changed;
}

/** In git's own hooks folder a manager may move in at any time. Elsewhere only one that is already there counts. */
export function needsKeeper(site: Site): boolean {
  return site.scope === "clone" || ![undefined, "husky"].includes(managerOf(site));
}

/** Puts the block back into the hooks that a manager has just rewritten, and into no others. */
export async function restoreHooks(repo: Repo): Promise<void> {
  const { folder } = await activeSite(repo);
  for (const hook of COMMIT_HOOKS) {
    const script = readScript(join(folder, hook));
    if (script === undefined || hasBlock(script) || !generatorOf(script)) continue;
    removeDisplaced(folder, hook);
    addToHook(folder, hook, false);
  }
}

/** A displaced copy would run git-why a second time, and before the linters. */
function removeDisplaced(folder: string, hook: HookName): void {
  for (const ending of DISPLACED) removeFromHook(join(folder, hook + ending), hook);
}

export interface RemovedHooks {
  /** Hook files that were put back as they were, or deleted. */
  restored: string[];
  /** Folders whose hooks keep the block because others rely on it. It does nothing in this clone. */
  left: string[];
}

export async function removeHooks(repo: Repo): Promise<RemovedHooks> {
  const remembered = readLines(foldersFile(repo)).map((folder) => resolve(repo.commonDir, folder));
  const active = await activeSite(repo).catch(() => undefined);
  const places = [join(repo.commonDir, "hooks"), ...remembered, ...(active ? [active.folder] : [])];
  const sites = new Map(places.map((place) => siteAt(repo, place, false)).map((site) => [site.folder, site]));
  rmSync(launcherFile(repo.commonDir), { force: true });
  const result: RemovedHooks = { restored: [], left: [] };
  for (const { folder, scope } of sites.values()) {
    const teammateAdded = scope === "team" && !remembered.includes(folder);
    if (teammateAdded || (scope === "shared" && hasOtherUsers(folder))) {
      const holdsBlock = COMMIT_HOOKS.some((hook) => hasBlock(readScript(join(folder, hook)) ?? ""));
      if (holdsBlock) result.left.push(shownPath(repo, folder));
      continue;
    }
    for (const hook of ALL_HOOKS) {
      removeDisplaced(folder, hook);
      if (removeFromHook(join(folder, hook), hook)) result.restored.push(shownPath(repo, join(folder, hook)));
    }
    rmSync(join(folder, USERS_FILE), { force: true });
  }
  rmSync(setupFolder(repo.commonDir), { recursive: true, force: true });
  return result;
}

function hasOtherUsers(folder: string): boolean {
  return readLines(join(folder, USERS_FILE)).some(isSetUp);
}

/** The folders that `init` changed, for `uninstall` to find after `core.hooksPath` has moved on. */
function foldersFile(repo: Repo): string {
  return join(setupFolder(repo.commonDir), "hook-folders");
}

function rememberFolder(repo: Repo, site: Site): void {
  addLine(foldersFile(repo), site.scope === "shared" ? site.folder : relative(repo.commonDir, site.folder));
}

function readLines(file: string): string[] {
  return readIfPresent(file)?.toString().split("\n").filter(Boolean) ?? [];
}

function addLine(file: string, line: string): void {
  const lines = readLines(file);
  if (!lines.includes(line)) replaceFile(file, `${[...lines, line].join("\n")}\n`);
}
