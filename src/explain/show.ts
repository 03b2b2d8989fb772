import { lstatSync } from "node:fs";
import { join } from "node:path";
import { type Commit, earlierNames, findCommit, readCommits } from "../git/history.ts";
import { objectIds } from "../git/objects.ts";
import { type Repo, repoPath } from "../git/repo.ts";
import { EntryLocator, headKey } from "../record/arrivals.ts";
import {
  type FiledEntry,
  filesInWorkTree,
  parseFiles,
  type Records,
  readRecordFiles,
  readRecords,
} from "../record/store.ts";
import { UserError } from "../support/errors.ts";
import { blameFile, type ExplainedLine } from "./blame.ts";
import type { LinkedPlan } from "./plans.ts";

export interface Shown extends Records {
  path?: string;
  /** When lines were asked about. */
  lines?: ExplainedLine[];
  /** The commit asked about, or those that last changed the lines. */
  commits: Commit[];
}

/** Explains a file, `FILE:LINE`, `FILE:FIRST-LAST`, a commit or an entry id. A file wins over the others. */
export async function show(
  repo: Repo,
  target: string,
  options: { follow?: boolean } = {},
): Promise<Shown & { plans: LinkedPlan[] }> {
  const shown = await find(repo, target, options);
  return { ...shown, plans: await plansBehind(repo, shown.entries) };
}

/** The plans that entries are linked to. Their parser is loaded only if there are any. */
export async function plansBehind(repo: Repo, entries: readonly FiledEntry[], commit?: string): Promise<LinkedPlan[]> {
  const linked = entries
    .map(({ path, entry }) => ({ path, attributes: entry.attributes }))
    .filter(({ attributes }) => attributes.plan ?? attributes.debug);
  return linked.length > 0 ? (await import("./plans.ts")).planFinder(repo, commit)(linked) : [];
}

async function find(repo: Repo, target: string, options: { follow?: boolean }): Promise<Shown> {
  const path = repoPath(repo, target);
  const kind = kindAt(repo, path);
  if (kind === "folder") return showFolder(repo, path);
  if (kind === "file") return showFile(repo, path, options.follow);
  const [, file, first, last] = /^(.+):(\d+)(?:[-,](\d+))?$/s.exec(target) ?? [];
  if (file && first) return showLines(repo, repoPath(repo, file), `${first},${last ?? first}`);
  const commit = await findCommit(repo, target);
  if (commit) return showCommit(repo, commit);
  const gone = await showFile(repo, path, options.follow);
  if (gone.entries.length + gone.damage.length > 0 || (await objectIds(repo, [`HEAD:${path}`]))[0]) return gone;
  const entries = /^[0-9a-f]{4,12}$/.test(target) ? await findEntries(repo, target) : [];
  if (entries.length > 0) return { entries, damage: [], commits: [] };
  if (target.startsWith("HEAD") && !(await findCommit(repo, "HEAD"))) throw new UserError("there is no commit yet");
  throw new UserError(`'${target}' is not a file, a commit or an entry`, {
    hint: "give a path from the current folder, PATH:LINE, or a revision",
  });
}

/** The entries whose id starts with `prefix`. */
async function findEntries(repo: Repo, prefix: string): Promise<FiledEntry[]> {
  return (await readRecords(repo, "all")).entries.filter(({ entry }) => entry.id.startsWith(prefix));
}

async function showFile(repo: Repo, path: string, follow: boolean = false): Promise<Shown> {
  const own = follow ? undefined : await readRecords(repo, [path]);
  // Following renames walks the whole history, so it is done unasked only when there is nothing else to show.
  const records = own?.entries.length ? own : await readRecords(repo, [path, ...(await earlierNames(repo, path))]);
  return { ...records, path, commits: [] };
}

async function showFolder(repo: Repo, path: string): Promise<Shown> {
  const { entries, damage } = await readRecords(repo, "all");
  const isBelow = (filed: FiledEntry): boolean => path === "" || filed.path.startsWith(`${path}/`);
  return { entries: entries.filter(isBelow), damage, path: path || ".", commits: [] };
}

async function showLines(repo: Repo, path: string, range: string): Promise<Shown> {
  const { lines, damage } = await blameFile(repo, path, { ranges: [range] });
  const entries = [...new Set(lines.flatMap(({ entry }) => entry ?? []))].map((entry) => ({ path, entry }));
  const commits = await readCommits(repo, [...new Set(lines.flatMap(({ origin }) => origin.commit ?? []))]);
  return { entries, damage, path, lines, commits };
}

async function showCommit(repo: Repo, commit: Commit): Promise<Shown> {
  const locator = await EntryLocator.open(repo);
  const [heads = []] = await locator.entriesOf([commit.commit]);
  const keys = new Set(heads.map(({ attributes }) => headKey(attributes)));
  const ownFiles = [...new Set(heads.flatMap(({ file, attributes }) => (attributes.commit ? [] : file)))];
  // Entries are never edited, so where the work tree still has them all, git need not be asked.
  const present = parseFiles(filesInWorkTree(repo, ownFiles));
  const presentKeys = new Set(present.entries.map(({ entry }) => headKey(entry.attributes)));
  const isWhole =
    present.damage.length === 0 &&
    heads.every(({ attributes }) => attributes.commit || presentKeys.has(headKey(attributes)));
  const backfilled = heads.flatMap(({ path, attributes }) => (attributes.commit ? path : []));
  const found = await Promise.all([
    isWhole ? present : readRecordFiles(repo, commit.commit, ownFiles),
    readRecords(repo, [...new Set(backfilled)]),
  ]);
  const entries = found
    .flatMap((records) => records.entries)
    .filter(({ entry }) => keys.has(headKey(entry.attributes)));
  const once = new Map(entries.map((filed) => [filed.entry.id, filed]));
  return { entries: [...once.values()], damage: found.flatMap(({ damage }) => damage), commits: [commit] };
}

function kindAt(repo: Repo, path: string): "file" | "folder" | undefined {
  try {
    return lstatSync(join(repo.root, path)).isDirectory() ? "folder" : "file";
  } catch {
    return undefined;
  }
}
