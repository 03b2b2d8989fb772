import { existsSync } from "node:fs";
import { fields, list } from "../../providers/support/json.ts";
import { homeOf } from "../../providers/support/paths.ts";
import type { Repo } from "../git/repo.ts";
import { readIfPresent } from "../support/files.ts";
import { JsonFile } from "./json-file.ts";

export const WINDSURF_HOOKS = ".windsurf/hooks.json";
/** Windsurf writes a transcript only if some hook listens for this. */
const EVENT = "post_cascade_response_with_transcript";
/** It does nothing, on every system, and needs no git-why on a teammate's machine. */
const COMMAND = "git -c why.windsurf=transcripts --version";

/** Windsurf is on this machine, and nothing makes it write transcripts yet. */
export function windsurfNeedsHook(repo: Repo): boolean {
  const own = `${homeOf(repo.env)}/.codeium/windsurf`;
  const listens = (file: string): boolean => readIfPresent(file)?.includes(EVENT) ?? false;
  return existsSync(own) && !listens(`${own}/hooks.json`) && !listens(`${repo.root}/${WINDSURF_HOOKS}`);
}

/** Registers the hook. Tells whether that changed the file. */
export function addWindsurfHook(repo: Repo): boolean {
  const file = new JsonFile(repo, WINDSURF_HOOKS, "hooks");
  if (listenersIn(file).length > 0) return false;
  if (EVENT in fields(file.settings.hooks)) file.remove([EVENT]);
  new JsonFile(repo, WINDSURF_HOOKS, "hooks").add(EVENT, [{ command: COMMAND }]);
  return true;
}

export function removeWindsurfHook(repo: Repo): boolean {
  if (!readIfPresent(`${repo.root}/${WINDSURF_HOOKS}`)?.includes(COMMAND)) return false;
  const file = new JsonFile(repo, WINDSURF_HOOKS, "hooks");
  const at = listenersIn(file).findIndex((listener) => fields(listener).command === COMMAND);
  if (at >= 0) file.remove(listenersIn(file).length === 1 ? [EVENT] : [EVENT, at]);
  return at >= 0;
}

function listenersIn({ settings }: JsonFile): unknown[] {
  return list(fields(settings.hooks)[EVENT]);
}
