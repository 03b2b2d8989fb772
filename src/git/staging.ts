import { mkdtempSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { removeFlatFolder } from "../support/files.ts";
import { sleep } from "../support/sleep.ts";
import { literalPathspecs } from "./paths.ts";
import type { Repo } from "./repo.ts";
import { type GitPlace, gitFailure, gitText, tryGit } from "./run.ts";

export interface IndexFile {
  path: string;
  id: string;
  regular: boolean;
  /** Left out of the work tree by a sparse checkout. */
  skipped: boolean;
}

const LOCK_TRIES = 20;
const LOCK_PAUSE_MS = 50;

/** The index's files at or below `paths`. With very many paths, it may give others as well. */
export async function listIndex(place: GitPlace, paths: readonly string[]): Promise<IndexFile[]> {
  const output = await gitText(place, ["ls-files", "--stage", "-t", "-z", "--", ...literalPathspecs(paths)]);
  return [...output.matchAll(/(\S) (\d+) (\w+) 0\t([^\0]+)\0/g)].map(([, flag, mode = "", id = "", path = ""]) => ({
    path,
    id,
    regular: mode.startsWith("100"),
    skipped: flag === "S",
  }));
}

/** Stores each content as a blob, exactly as given, and gives their ids. */
export async function writeBlobs(repo: Repo, contents: readonly Buffer[]): Promise<string[]> {
  if (contents.length === 0) return [];
  const folder = mkdtempSync(join(repo.gitDir, "why-blobs-"));
  const files: string[] = [];
  try {
    for (const content of contents) {
      files.push(`${folder}/${files.length}`);
      writeFileSync(`${folder}/${files.length - 1}`, content);
    }
    const input = `${files.join("\n")}\n`;
    return (await gitText(repo, ["hash-object", "-w", "--no-filters", "--stdin-paths"], { input })).trim().split("\n");
  } finally {
    removeFlatFolder(folder);
  }
}

/** Points each path at a blob, or takes it out of the index when it has no id. The work tree is not touched. */
export async function setIndex(place: GitPlace, files: readonly { path: string; id?: string }[]): Promise<void> {
  if (files.length === 0) return;
  const removals = files.filter(({ id }) => !id).map(({ path }) => path);
  const lines = files.flatMap(({ path, id }) => (id ? [`100644 ${id}\t${path}`] : []));
  await updateIndex(place, ["--index-info"], lines);
  await updateIndex(place, ["--force-remove", "--stdin"], removals);
}

/** `git add`. It fails for a path that is ignored or outside a sparse checkout, and while the index is locked. */
export async function tryToAdd(place: GitPlace, paths: readonly string[]): Promise<boolean> {
  const args = [
    "-c",
    "core.hooksPath=/dev/null",
    "--literal-pathspecs",
    "add",
    "--pathspec-from-file=-",
    "--pathspec-file-nul",
  ];
  return (await tryGit(place, args, { input: paths.join("\0") })).code === 0;
}

export function markSkipped(place: GitPlace, paths: readonly string[]): Promise<void> {
  return updateIndex(place, ["--skip-worktree", "--stdin"], paths);
}

/** Writes the index's version of `paths` to the work tree, with the line ends that the user asked git for. */
export async function checkOut(place: GitPlace, paths: readonly string[]): Promise<void> {
  if (paths.length > 0) await withIndexLock(place, ["checkout-index", "--force", "--index", "-z", "--stdin"], paths);
}

export async function isIgnored(place: GitPlace, path: string): Promise<boolean> {
  return (await tryGit(place, ["check-ignore", "--quiet", "--no-index", "--", path])).code === 0;
}

async function updateIndex(place: GitPlace, options: string[], records: readonly string[]): Promise<void> {
  if (records.length > 0) await withIndexLock(place, ["update-index", "-z", ...options], records);
}

/** Editors refresh the index whenever they like, so a held lock is waited for. No hook need hear of it. */
async function withIndexLock(place: GitPlace, args: string[], records: readonly string[]): Promise<void> {
  const input = records.map((record) => `${record}\0`).join("");
  for (let tries = 1; ; tries++) {
    const { code, stderr } = await tryGit(place, ["-c", "core.hooksPath=/dev/null", ...args], { input });
    if (code === 0) return;
    if (!stderr.includes(".lock") || tries === LOCK_TRIES) throw gitFailure(args, stderr);
    await sleep(LOCK_PAUSE_MS);
  }
}
