import { lstatSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { codeOf, UserError } from "./errors.ts";

export function readIfPresent(file: string): Buffer | undefined {
  try {
    return readFileSync(file);
  } catch (error) {
    if (["ENOENT", "ENOTDIR"].includes(codeOf(error) ?? "")) return undefined;
    throw error;
  }
}

/** Writes aside and renames, so that neither a reader nor a crash ever sees half a file. */
export function replaceFile(file: string, content: string | Uint8Array, mode?: number): void {
  mkdirSync(dirname(file), { recursive: true });
  const aside = join(dirname(file), `.git-why-${process.pid}.tmp`);
  rmSync(aside, { force: true });
  writeFileSync(aside, content, { mode, flag: "wx" });
  renameSync(aside, file);
}

/**
 * The place of a repository-relative `path` on disk. A cloned repository can hold symbolic links
 * that point anywhere, so every read and write of a committed name goes through here.
 */
export function placeInside(root: string, path: string): string {
  const segments = path.split("/");
  let place = root;
  for (const [at, segment] of segments.entries()) {
    if (["", ".", ".."].includes(segment) || (process.platform === "win32" && /[\\:]/.test(segment))) {
      throw new UserError(`'${path}' is not a path inside the work tree`);
    }
    place = join(place, segment);
    const found = lstatSync(place, { throwIfNoEntry: false });
    const reached = segments.slice(0, at + 1).join("/");
    if (found?.isSymbolicLink()) {
      throw new UserError(`'${reached}' is a symbolic link`, { hint: "replace it with a real file or folder" });
    }
    if (found && !found.isDirectory() && at < segments.length - 1) {
      throw new UserError(`'${reached}' is a file where a folder is needed`, { hint: "move it out of the way" });
    }
  }
  return place;
}
