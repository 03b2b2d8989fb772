/** A hook that cannot take the block, being a link or no shell script, is moved aside and called from a new one. */
import { lstatSync, mkdirSync, readdirSync, readlinkSync, renameSync, rmSync, symlinkSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { UserError } from "../support/errors.ts";
import { shellQuote } from "../support/text.ts";
import type { HookName } from "./block.ts";

const KEPT_MARK = "# git-why moved the earlier hook; 'git why uninstall' moves it back";
export const KEPT_CALL = new RegExp(`^${KEPT_MARK}\\r?\\n.*\\n.*\\n.*\\n`, "m");

/** The lines that run the moved hook, under the name it was called by. In Latin-1, like the rest of a script. */
export function keptCall(folder: string, hook: HookName, underHusky: boolean): string {
  const aside = Buffer.from(shellQuote(`/../${basename(keptFolder(folder))}/`)).toString("latin1");
  const call = underHusky ? '[ ! -f "$kept" ] || sh -e "$kept"' : '[ ! -x "$kept" ] || "$kept"';
  return `${KEPT_MARK}
kept=\${0%/*}${aside}\${0##*/}
[ -e "$kept" ] || kept=\${kept%/*}/${hook}
${call} "$@" || exit
`;
}

/** Keeps the hook's file name, and links its neighbours so that it still finds its helpers. */
export function moveAside(folder: string, hook: HookName): void {
  const aside = keptFolder(folder);
  if (isPresent(join(aside, hook)) && !isNeighbourLink(folder, hook)) {
    throw new UserError(`cannot keep the ${hook} hook, as an earlier one is already in ${aside}`, {
      hint: "delete the one you no longer need, then run 'git why init' again",
    });
  }
  mkdirSync(aside, { recursive: true });
  renameSync(join(folder, hook), join(aside, hook));
  if (process.platform === "win32") return; // links need a privilege there
  for (const name of readdirSync(folder)) {
    if (name.endsWith(".sample") || isPresent(join(aside, name))) continue;
    symlinkSync(neighbourTarget(folder, name), join(aside, name));
  }
}

/** Puts the moved hook in place of `wrapper`. False when it is gone. */
export function moveBack(wrapper: string, hook: HookName): boolean {
  const folder = dirname(wrapper);
  const aside = keptFolder(folder);
  if (!isPresent(join(aside, hook))) return false;
  renameSync(join(aside, hook), wrapper);
  if (readdirSync(aside).every((name) => isNeighbourLink(folder, name))) rmSync(aside, { recursive: true });
  return true;
}

/** At the same depth as the hooks, so that relative links and `$(dirname "$0")/..` lead where they did. */
export function keptFolder(folder: string): string {
  return `${folder}.before-git-why`;
}

/** A link from one hook to another is copied, so that it leads to the moved hook and not to its wrapper. */
function neighbourTarget(folder: string, name: string): string {
  const target = linkTarget(join(folder, name));
  return target !== undefined && dirname(target) === "." ? target : `../${basename(folder)}/${name}`;
}

function isNeighbourLink(folder: string, name: string): boolean {
  return linkTarget(join(keptFolder(folder), name)) === neighbourTarget(folder, name);
}

function linkTarget(file: string): string | undefined {
  return lstatSync(file, { throwIfNoEntry: false })?.isSymbolicLink() ? readlinkSync(file) : undefined;
}

/** Unlike `existsSync`, true for a dangling link. */
function isPresent(file: string): boolean {
  return lstatSync(file, { throwIfNoEntry: false }) !== undefined;
}
