import { commitFacts, commitsBroughtIn } from "../git/commit-state.ts";
import { type ChangedFile, changedBetween, readVersions, stagedFiles } from "../git/diff.ts";
import { listTree } from "../git/objects.ts";
import { type FilePatch, rangePatches } from "../git/patches.ts";
import { amendedMergeParents, baseOf, type Range } from "../git/range.ts";
import type { Repo } from "../git/repo.ts";
import { listIndex } from "../git/staging.ts";
import { isUnderRecords } from "../record/paths.ts";
import { decodeText } from "../support/text.ts";

export interface CheckedFile extends ChangedFile {
  /** Its lines as they will be, by index: those that are added, and all if it moved. */
  lines: string[];
  /** Indexes of the lines that the change writes. */
  added: number[];
}

/** What the rules look at. Nothing under `.why/` is part of it. */
export interface Change {
  files: CheckedFile[];
  /** With those that a merge or a pick brings along. */
  changedPaths: string[];
  /** Every path that there will be. */
  allPaths(): Promise<string[]>;
}

export async function readChange(repo: Repo, range: Range): Promise<Change> {
  const { tip } = range;
  // A hook has git's answer about HEAD already.
  const isAgainstHead = !tip && range.base === (await commitFacts(repo, "HEAD"))?.id;
  let files = await changedFiles(repo, isAgainstHead ? undefined : await baseOf(repo, range), tip ?? undefined);
  const broughtIn = tip ? [] : await commitsBroughtIn(repo);
  const amended = isAgainstHead ? [] : await amendedMergeParents(repo, range);
  const changedPaths = files.map(({ path }) => path);
  // What a merge brings along was checked where it was written.
  for (const other of [...(broughtIn === "unnamed" ? [] : broughtIn), ...amended])
    files = common(files, await changedFiles(repo, other));
  let paths: Promise<{ path: string }[]> | undefined;
  return {
    files,
    changedPaths,
    async allPaths(): Promise<string[]> {
      paths ??= tip ? listTree(repo, tip, [""]) : listIndex(repo, []);
      return (await paths).map(({ path }) => path);
    },
  };
}

async function changedFiles(repo: Repo, base?: string, tip?: string): Promise<CheckedFile[]> {
  const [all, patches] = await Promise.all([
    base && tip ? changedBetween(repo, base, tip) : stagedFiles(repo, base),
    rangePatches(repo, base, tip),
  ]);
  const files = all.filter(({ path }) => !isUnderRecords(path));
  const patchOf = new Map(patches.map((patch) => [patch.path, patch]));
  const needsWhole = ({ path, oldPath, regular, newId }: ChangedFile): unknown =>
    regular && newId && (oldPath || !patchOf.has(path));
  const whole = await readWhole(repo, files.filter(needsWhole));
  return files.map((file) => ({
    ...file,
    ...(whole.get(file) ?? linesOf(file.regular ? patchOf.get(file.path) : undefined)),
  }));
}

function linesOf(patch: FilePatch | undefined): Pick<CheckedFile, "lines" | "added"> {
  const lines: string[] = [];
  for (const { number, text } of patch?.added ?? []) lines[number - 1] = text.endsWith("\r") ? text.slice(0, -1) : text;
  if (lines[0]?.startsWith("\uFEFF")) lines[0] = lines[0].slice(1);
  return { lines, added: patch?.added.map(({ number }) => number - 1) ?? [] };
}

/** For a file that moved, and for those of which git shows no lines: in UTF-16, or with `-diff` among their attributes. */
async function readWhole(
  repo: Repo,
  files: ChangedFile[],
): Promise<Map<ChangedFile, Pick<CheckedFile, "lines" | "added">>> {
  const blobs = await readVersions(repo, files);
  const textOf = (id: string | undefined): string[] => {
    const text = decodeText((id && blobs.get(id)) || Buffer.alloc(0));
    return text.includes("\0") ? [] : text.split("\n");
  };
  return new Map(
    files.map((file) => {
      const [before, lines] = [new Set(textOf(file.oldId)), textOf(file.newId)];
      return [file, { lines, added: lines.flatMap((line, at) => (before.has(line) ? [] : at)) }];
    }),
  );
}

/** What is new against both of two commits. */
function common(ours: CheckedFile[], theirs: CheckedFile[]): CheckedFile[] {
  const byPath = new Map(theirs.map((file) => [file.path, file]));
  return ours.flatMap((file) => {
    const other = byPath.get(file.path);
    const novel = new Set(other?.added);
    const status = other?.status === "modified" ? other.status : file.status;
    const oldPath = status === "modified" ? undefined : file.oldPath;
    return other ? [{ ...file, status, oldPath, added: file.added.filter((at) => novel.has(at)) }] : [];
  });
}
