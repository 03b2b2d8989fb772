import { existsSync } from "node:fs";
import { join } from "node:path";
import { actsBeforeBlock, type HookName, hasBlock, KEEPER_HOOK } from "./block.ts";
import { isExecutable, readScript } from "./hook-file.ts";
import { generatorOf, type Site } from "./sites.ts";

/**
 * - `installed`: the block is the first thing that git runs
 * - `preceded`: other lines come before it
 * - `rewritten`: a hook manager has just dropped it, and it goes back in at the next `git add`
 * - `inactive`: it is there, but git does not run the file
 * - `missing`
 */
export type HookState = "installed" | "preceded" | "rewritten" | "inactive" | "missing";

/** Judges by reading the files; `doctor` goes on to run them. */
export function hookState(site: Site, hook: HookName): HookState {
  const file = join(site.folder, hook);
  const script = readScript(file);
  if (script === undefined || !hasBlock(script)) {
    const isKept = hook !== KEEPER_HOOK && ["installed", "preceded"].includes(hookState(site, KEEPER_HOOK));
    return isKept && generatorOf(script) ? "rewritten" : "missing";
  }
  const runs = site.underHusky ? existsSync(join(site.folder, "_", hook)) : isExecutable(file);
  if (!runs) return "inactive";
  return actsBeforeBlock(script) ? "preceded" : "installed";
}
