import {
  existsSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmdirSync,
  rmSync,
  type Stats,
  unlinkSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { codeOf, UserError } from "./errors.ts";

export function readIfPresent(file: string): Buffer | undefined {
  try {
    // Asking first is quicker than building the error.
    return lstatSync(file, { throwIfNoEntry: false }) && readFileSync(file);
  } catch (error) {
    if (["ENOENT", "ENOTDIR"].includes(codeOf(error) ?? "")) return undefined;
    throw error;
  }
}

/** Writes aside and renames, so that neither a reader nor a crash ever sees half a file. */
export function replaceFile(file: string, content: string | Uint8Array, mode?: number): void {
  mkdirSync(dirname(file), { recursive: true });
  const aside = join(dirname(file), `.git-why-${process.pid}.tmp`);
  if (lstatSync(aside, { throwIfNoEntry: false })) unlinkSync(aside);
  writeFileSync(aside, content, { mode, flag: "wx" });
  renameSync(aside, file);
}

/** For a folder of our own that holds only files. It is several times quicker than `rmSync`. */
export function removeFlatFolder(folder: string): void {
  try {
    for (const name of existsSync(folder) ? readdirSync(folder) : []) unlinkSync(`${folder}/${name}`);
    if (existsSync(folder)) rmdirSync(folder);
  } catch (error) {
    if (codeOf(error) !== "ENOENT") throw error;
  }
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

/** Of the file itself, if it is a link. Nothing when it cannot be reached. */
export function statIfPresent(place: string): Stats | undefined {
  try {
    return lstatSync(place, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

export function removeWithEmptyFolders(root: string, file: string): void {
  rmSync(file, { force: true });
  try {
    for (let folder = dirname(file); folder !== root; folder = dirname(folder)) rmdirSync(folder);
  } catch {
    // The first folder that still holds something ends the climb.
  }
}
