import { objectSizes, readObjects } from "./objects.ts";
import { literalPathspecs } from "./paths.ts";
import { type GitPlace, gitBytes, gitText, PINNED_DIFF } from "./run.ts";

export interface ChangedFile {
  /** For a deletion, the path it had. */
  path: string;
  /** Set for a rename. */
  oldPath?: string;
  status: "added" | "modified" | "deleted" | "renamed";
  /** Blob ids, absent on the side where the file does not exist. */
  oldId?: string;
  newId?: string;
  /** A plain file, not a symbolic link or a submodule. */
  regular: boolean;
}

/** A run of changed lines, as indexes into `before` and `after`. */
export interface Hunk {
  removed: number[];
  added: number[];
}

/** Both versions of a text file, and how git pairs them. */
export interface TextDiff {
  before: string[];
  after: string[];
  hunks: Hunk[];
}

/** Files larger than this are treated as binary. */
export const LARGEST_TEXT_MB = 8;

export const COMPARING: readonly string[] = [...PINNED_DIFF, "--find-renames", "-l1000", "--ignore-submodules=dirty"];
export const TEXT_SETTINGS: readonly string[] = [
  "-c",
  `core.bigFileThreshold=${LARGEST_TEXT_MB}m`,
  "-c",
  "diff.suppressBlankEmpty=false",
];
const STAGED = ["diff", "--cached", ...COMPARING];
const STATUSES: Record<string, ChangedFile["status"]> = { A: "added", D: "deleted", R: "renamed" };
const WHOLE_FILE = "--unified=99999999";

export function stagedFilesQuery(base?: string): string[] {
  return [...STAGED, "--raw", "-z", "--no-abbrev", ...(base ? [base] : []), "--"];
}

/** What the index changes against `base`, which is HEAD unless given. Unmerged paths are left out. */
export async function stagedFiles(place: GitPlace, base?: string): Promise<ChangedFile[]> {
  return parseRawDiff(await gitText(place, stagedFilesQuery(base)));
}

/** The output of `--raw -z --no-abbrev`. */
export function parseRawDiff(output: string): ChangedFile[] {
  const fields = output.split("\0");
  const files: ChangedFile[] = [];
  for (let at = 0; at < fields.length - 1; ) {
    const [oldMode, newMode, oldId, newId, letters = ""] = (fields[at++] ?? "").slice(1).split(" ");
    const status = STATUSES[letters.charAt(0)] ?? "modified";
    const oldPath = status === "renamed" ? fields[at++] : undefined;
    const path = fields[at++] ?? "";
    const regular = (status === "deleted" ? oldMode : newMode)?.startsWith("100") ?? false;
    if (letters !== "U") files.push({ path, oldPath, status, oldId: existing(oldId), newId: existing(newId), regular });
  }
  return files;
}

/** The staged text changes of `files`, by path. Binary files and those with the same content have none. */
export function stagedDiffs(
  place: GitPlace,
  files: readonly ChangedFile[],
  base?: string,
): Promise<Map<string, TextDiff>> {
  return textDiffs(place, files, [...STAGED, ...(base ? [base] : [])]);
}

/** The same for what a commit did. */
export function commitDiffs(
  place: GitPlace,
  files: readonly ChangedFile[],
  commit: string,
): Promise<Map<string, TextDiff>> {
  return textDiffs(place, files, ["diff-tree", "-r", "--root", "--no-commit-id", ...COMPARING, commit]);
}

export async function changedBetween(place: GitPlace, base: string, tip: string): Promise<ChangedFile[]> {
  return parseRawDiff(await gitText(place, ["diff", ...COMPARING, "--raw", "-z", "--no-abbrev", base, tip, "--"]));
}

/** The files that `tip`, or else the index, changes against `base` and that `pick` keeps, with their text. */
export async function rangeChanges(
  place: GitPlace,
  base: string,
  tip: string | undefined,
  pick: (files: ChangedFile[]) => ChangedFile[],
): Promise<{ files: ChangedFile[]; diffs: Map<string, TextDiff> }> {
  const comparison = tip ? ["diff", ...COMPARING, base, tip] : [...STAGED, base];
  const files = pick(await (tip ? changedBetween(place, base, tip) : stagedFiles(place, base)));
  return { files, diffs: files.length > 0 ? await textDiffs(place, files, comparison) : new Map() };
}

async function textDiffs(
  place: GitPlace,
  files: readonly ChangedFile[],
  comparison: string[],
): Promise<Map<string, TextDiff>> {
  const args = [...comparison, WHOLE_FILE, "--full-index", "--", ...literalPathspecs(pathsOf(files))];
  const byIds = parsePatch((await gitBytes(place, [...TEXT_SETTINGS, ...args])).toString());
  const diffs = new Map<string, TextDiff>();
  for (const { path, oldId, newId } of files) {
    const diff = byIds.get(`${oldId}..${newId}`);
    if (diff) diffs.set(path, diff);
  }
  return diffs;
}

/** Both versions of each file by blob id, without those too large to be text. */
export async function readVersions(place: GitPlace, files: readonly ChangedFile[]): Promise<Map<string, Buffer>> {
  const ids = [...new Set(files.flatMap(({ oldId, newId }) => [oldId, newId].filter((id) => id !== undefined)))];
  const sizes = await objectSizes(place, ids);
  const small = ids.filter((_, at) => (sizes[at] ?? 0) <= LARGEST_TEXT_MB * 2 ** 20);
  return new Map((await readObjects(place, small)).flatMap((blob) => (blob ? [[blob.id, blob.content]] : [])));
}

/** Both names of a renamed file are among them. */
export function pathsOf(files: readonly ChangedFile[]): string[] {
  return files.flatMap(({ path, oldPath }) => (oldPath ? [path, oldPath] : [path]));
}

function existing(id: string | undefined): string | undefined {
  return id && /[^0]/.test(id) ? id : undefined;
}

/** Keys each file by its two blob ids, which unlike its name are never quoted or ambiguous. */
function parsePatch(patch: string): Map<string, TextDiff> {
  const diffs = new Map<string, TextDiff>();
  let ids = "";
  let diff: TextDiff | undefined;
  let hunk: Hunk | undefined;
  for (const line of patch.split("\n")) {
    const mark = line.charAt(0);
    if (mark === "d") {
      diff = hunk = undefined;
    } else if (mark === "i") {
      const [, oldId, newId] = /^index (\w+)\.\.(\w+)/.exec(line) ?? [];
      ids = `${existing(oldId)}..${existing(newId)}`;
    } else if (mark === "@") {
      diff = { before: [], after: [], hunks: [] };
      diffs.set(ids, diff);
    } else if (diff && mark === " ") {
      const kept = line.slice(1);
      diff.before.push(kept);
      diff.after.push(kept);
      hunk = undefined;
    } else if (diff && (mark === "+" || mark === "-")) {
      if (!hunk) diff.hunks.push({ removed: [], added: [] });
      hunk = diff.hunks.at(-1);
      if (mark === "+") hunk?.added.push(diff.after.push(line.slice(1)) - 1);
      else hunk?.removed.push(diff.before.push(line.slice(1)) - 1);
    }
  }
  return diffs;
}
