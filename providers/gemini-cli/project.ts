import { existsSync, readFileSync } from "node:fs";
import { headOf } from "../support/disk.ts";
import { type Fields, fields, list, parseFields } from "../support/json.ts";
import { absolute } from "../support/paths.ts";

/** The folder that the client was started in, given its folder under `tmp/`. Empty in early versions. */
export function launchFolderOf(project: string): string {
  const own = headOf(`${project}/.project_root`, 4096).trim();
  if (own) return absolute(own);
  const [, base, name] = /^(.*)\/tmp\/([^/]+)$/.exec(project) ?? [];
  const projects = Object.entries(fields(parseFields(headOf(`${base}/projects.json`, 1 << 18))?.projects));
  return absolute(projects.find(([, slug]) => slug === name)?.[0] ?? "");
}

/** What was typed in the terminal during a session. Prompts given with `-p` never appear there. */
export function typedIn(project: string, sessionId: string): Fields[] {
  const file = `${project}/logs.json`;
  const logs = existsSync(file) ? parseFields(`{"logs":${readFileSync(file, "utf8")}}`)?.logs : [];
  return list(logs)
    .map(fields)
    .filter((log) => log.sessionId === sessionId);
}
