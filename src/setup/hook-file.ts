import { accessSync, chmodSync, constants, lstatSync, rmSync } from "node:fs";
import { join } from "node:path";
import { readIfPresent, replaceFile } from "../support/files.ts";
import { type HookName, hasBlock, isShellScript, withBlock, withoutBlock } from "./block.ts";
import { KEPT_CALL, keptCall, moveAside, moveBack } from "./kept.ts";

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
  // Lines that were added to the wrapper since have no other home, so then the wrapper stays.
  const onlyWraps = KEPT_CALL.test(script) && withoutBlock(script.replace(KEPT_CALL, "")) === undefined;
  const rest = onlyWraps ? undefined : withoutBlock(script);
  if (rest !== undefined) writeScript(file, rest, found.mode);
  else if (!onlyWraps || !moveBack(file, hook)) rmSync(file);
  return true;
}

function writeScript(file: string, script: string, mode: number): void {
  replaceFile(file, Buffer.from(script, "latin1"), mode);
  chmodSync(file, mode); // whatever the umask
}
