import { accessSync, constants, statSync } from "node:fs";
import { delimiter, resolve } from "node:path";
import type { Repo } from "../git/repo.ts";
import type { CheckedFile } from "./change.ts";
import type { Check, Finding } from "./check.ts";
import { typedPathMatcher } from "./typed-paths.ts";

/** A test of whether the check is about a path. */
export function scopeOf({ paths, except }: Check): (path: string) => boolean {
  const [isNamed, isExcepted] = [typedPathMatcher(paths), typedPathMatcher(except)];
  return (path) => (paths.length === 0 || isNamed(path)) && !isExcepted(path);
}

export function filesOf(check: Check, files: readonly CheckedFile[]): CheckedFile[] {
  const isInScope = scopeOf(check);
  return files.filter(({ path, status }) => isInScope(path) && (!check.newFilesOnly || status === "added"));
}

/** Without those on a line that says `why:allow NAME`. */
export function unexcused({ name }: Check, findings: Finding[], files: readonly CheckedFile[]): Finding[] {
  const byPath = new Map(files.map(({ path, lines }) => [path, lines]));
  return findings.filter(({ path, line }) => {
    const text = (line && byPath.get(path)?.[line - 1]) || "";
    const allowances = text.split(/why:allow\s/).slice(1);
    // The end of a comment may touch the name.
    return !allowances.some((names) => names.split(/[\s,]+|\*[/)]|-->|[#%]\}/).includes(name));
  });
}

/** The first of its conditions that does not hold, in words. */
export function unmetCondition(repo: Repo, { conditions }: Check): string | undefined {
  const unmet = conditions.find(({ kind, name }) =>
    kind === "command" ? !hasCommand(repo, name) : kindAt(resolve(repo.root, name)) !== kind,
  );
  return unmet && `there is no ${unmet.kind} '${unmet.name}'`;
}

/** Looks along PATH as the shell would, and starts nothing. */
function hasCommand({ root, env }: Repo, name: string): boolean {
  const folders = name.includes("/") ? [root] : (env.PATH ?? "").split(delimiter);
  const endings = process.platform === "win32" ? ["", ...(env.PATHEXT ?? ".EXE").split(";")] : [""];
  return folders.some((folder) => endings.some((ending) => isProgram(resolve(root, folder, name + ending))));
}

function isProgram(place: string): boolean {
  try {
    accessSync(place, constants.X_OK);
    return kindAt(place) === "file";
  } catch {
    return false;
  }
}

function kindAt(place: string): "file" | "folder" | undefined {
  try {
    return statSync(place).isDirectory() ? "folder" : "file";
  } catch {
    return undefined;
  }
}
