import { existsSync, rmSync } from "node:fs";
import { applyEdits, modify, type ParseError, parse } from "jsonc-parser";
import { fields, isFields, list } from "../../providers/support/json.ts";
import { homeOf } from "../../providers/support/paths.ts";
import type { Repo } from "../git/repo.ts";
import { UserError } from "../support/errors.ts";
import { placeInside, readIfPresent, replaceFile } from "../support/files.ts";
import { decodeText } from "../support/text.ts";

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

/** Registers the hook, keeping the file's other keys and its comments. Tells whether it changed. */
export function addWindsurfHook(repo: Repo): boolean {
  const { text, listeners, write } = openHooks(repo);
  if (listeners.length > 0) return false;
  write(edited(text, ["hooks", EVENT], [{ command: COMMAND }]));
  return true;
}

export function removeWindsurfHook(repo: Repo): boolean {
  if (!readIfPresent(`${repo.root}/${WINDSURF_HOOKS}`)?.includes(COMMAND)) return false;
  const { text, listeners, write } = openHooks(repo);
  const at = listeners.findIndex((listener) => fields(listener).command === COMMAND);
  if (at < 0) return false;
  const rest = edited(text, listeners.length === 1 ? ["hooks", EVENT] : ["hooks", EVENT, at], undefined);
  if (rest.replace(/\s/g, "") === '{"hooks":{}}') rmSync(placeInside(repo.root, WINDSURF_HOOKS));
  else write(rest);
  return true;
}

function openHooks(repo: Repo): { text: string; listeners: unknown[]; write(text: string): void } {
  const file = placeInside(repo.root, WINDSURF_HOOKS);
  const bytes = readIfPresent(file);
  const text = (bytes && decodeText(bytes).trim() && decodeText(bytes)) || "{}\n";
  const errors: ParseError[] = [];
  const settings: unknown = parse(text, errors, { allowTrailingComma: true });
  if (errors.length > 0 || !isFields(settings) || !isFields(settings.hooks ?? {})) {
    const line = text.slice(0, errors[0]?.offset ?? 0).split("\n").length;
    throw new UserError(`${WINDSURF_HOOKS}:${line}: not a valid hooks file`, { hint: "mend it, then try again" });
  }
  return {
    text,
    listeners: list(fields(settings.hooks)[EVENT]),
    write: (changed) => replaceFile(file, bytes?.includes("\r") ? changed.replaceAll("\n", "\r\n") : changed),
  };
}

function edited(text: string, path: (string | number)[], value: unknown): string {
  return applyEdits(text, modify(text, path, value, { formattingOptions: { insertSpaces: true, tabSize: 2 } }));
}
