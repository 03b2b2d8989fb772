import {
  accessSync,
  chmodSync,
  constants,
  lstatSync,
  mkdirSync,
  readdirSync,
  readlinkSync,
  renameSync,
  rmdirSync,
  rmSync,
  symlinkSync,
} from "node:fs";
import { basename, dirname, join } from "node:path";
import { UserError } from "../support/errors.ts";
import { readIfPresent, replaceFile } from "../support/files.ts";
import {
  COMMIT_HOOKS,
  type HookName,
  hasBlock,
  isShellScript,
  KEEPER_HOOK,
  shellQuote,
  withBlock,
  withoutBlock,
} from "./block.ts";

const KEPT_MARK = "# git-why moved the earlier hook here; 'git why uninstall' moves it back";
const KEPT_CALL = new RegExp(`^${KEPT_MARK}\\r?\\n.*\\n.*\\n`, "m");

/** Latin-1 maps bytes to characters one to one, so a script in any encoding is written back as it was. */
export function readScript(file: string): string | undefined {
  return readIfPresent(file)?.toString("latin1");
}

export function isExecutable(file: string): boolean {
  try {
    accessSync(file, constants.X_OK);
    return true;
  } catch {
    return false;
  }
}

/** Makes the hook in `folder` call git-why, keeping what it did before. Tells whether anything changed. */
export function addToHook(folder: string, hook: HookName, underHusky: boolean): boolean {
  const file = join(folder, hook);
  const found = lstatSync(file, { throwIfNoEntry: false });
  const script = found?.isFile() ? readScript(file) : undefined;
  const ours = script !== undefined && hasBlock(script);
  const editable = ours || (script !== undefined && (underHusky || (isExecutable(file) && isShellScript(script))));
  if (found && !editable) {
    moveAside(folder, hook);
    writeScript(file, withBlock(undefined, hook, underHusky) + keptCall(folder, hook, underHusky), 0o755);
    return true;
  }
  const wanted = script !== undefined && KEPT_CALL.test(script) ? script : withBlock(script, hook, underHusky);
  const runs = underHusky || isExecutable(file);
  if (wanted === script && runs) return false;
  writeScript(file, wanted, found && runs ? found.mode : 0o755);
  return true;
}

/** Undoes `addToHook` in `file`, which a hook manager may have renamed. Tells whether anything changed. */
export function removeFromHook(file: string, hook: HookName): boolean {
  const found = lstatSync(file, { throwIfNoEntry: false });
  const script = found?.isFile() ? readScript(file) : undefined;
  if (!found || script === undefined || !hasBlock(script)) return false;
  const kept = join(keptFolder(dirname(file)), hook);
  // Lines that were added to the wrapper since have no other home, so then the wrapper stays.
  const onlyWraps = KEPT_CALL.test(script) && withoutBlock(script.replace(KEPT_CALL, "")) === undefined;
  const rest = onlyWraps ? undefined : withoutBlock(script);
  if (rest !== undefined) writeScript(file, rest, found.mode);
  else if (onlyWraps && isPresent(kept)) moveBack(kept, file);
  else rmSync(file);
  return true;
}

function writeScript(file: string, script: string, mode: number): void {
  replaceFile(file, Buffer.from(script, "latin1"), mode);
  chmodSync(file, mode); // whatever the umask
}

/** At the same depth as the hooks, so that relative links and `$(dirname "$0")/..` lead where they did. */
export function keptFolder(folder: string): string {
  return `${folder}.before-git-why`;
}

function keptCall(folder: string, hook: HookName, underHusky: boolean): string {
  const place = Buffer.from(shellQuote(`/../${basename(keptFolder(folder))}/${hook}`)).toString("latin1");
  const call = underHusky ? '[ ! -f "$kept" ] || sh -e "$kept"' : '[ ! -x "$kept" ] || "$kept"';
  return `${KEPT_MARK}\nkept=\${0%/*}${place}\n${call} "$@" || exit\n`;
}

/** Keeps the hook's file name, and links its neighbours so that it still finds its helpers. */
function moveAside(folder: string, hook: HookName): void {
  const aside = keptFolder(folder);
  if (isPresent(join(aside, hook))) {
    throw new UserError(`cannot keep the ${hook} hook, as an earlier one is already in ${aside}`, {
      hint: "delete the one you no longer need, then run 'git why init' again",
    });
  }
  mkdirSync(aside, { recursive: true });
  renameSync(join(folder, hook), join(aside, hook));
  if (process.platform === "win32") return; // links need a privilege there
  const hookNames: string[] = [...COMMIT_HOOKS, KEEPER_HOOK];
  for (const name of readdirSync(folder)) {
    if (hookNames.includes(name) || name.endsWith(".sample") || isPresent(join(aside, name))) continue;
    symlinkSync(neighbourLink(folder, name), join(aside, name));
  }
}

function moveBack(kept: string, file: string): void {
  renameSync(kept, file);
  const aside = dirname(kept);
  const left = readdirSync(aside, { withFileTypes: true });
  const onlyLinks = left.every(
    (entry) =>
      entry.isSymbolicLink() && readlinkSync(join(aside, entry.name)) === neighbourLink(dirname(file), entry.name),
  );
  if (!onlyLinks) return;
  for (const { name } of left) rmSync(join(aside, name));
  rmdirSync(aside);
}

function neighbourLink(folder: string, name: string): string {
  return `../${basename(folder)}/${name}`;
}

/** Unlike `existsSync`, true for a dangling link. */
function isPresent(file: string): boolean {
  return lstatSync(file, { throwIfNoEntry: false }) !== undefined;
}
