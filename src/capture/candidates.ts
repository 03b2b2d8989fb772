import { type ChangedFile, LARGEST_TEXT_MB } from "../git/diff.ts";
import type { Repo } from "../git/repo.ts";
import { statIfPresent } from "../support/files.ts";
import { sessionRequest } from "./request.ts";
import { type FoundSession, findSessions, type SessionRequest } from "./sessions/find.ts";
import type { StagedChange } from "./staged.ts";

export const MB = 1024 * 1024;
export const MOST_TEXT_MB = 128;

/** Some staged files, and the recent sessions that may be behind them. No session has been read yet. */
export interface Candidates {
  request: SessionRequest;
  baseTime: number;
  files: ChangedFile[];
  /** When each file was last changed in the work tree. */
  modified: Map<string, number | undefined>;
  /** The files that are small enough to compare. */
  comparable: ChangedFile[];
  /** The change is so large that its text should be asked for only once a session bears on it. */
  isLarge: boolean;
  found: FoundSession[];
  problems: string[];
}

export async function findCandidates(repo: Repo, change: StagedChange, files: ChangedFile[]): Promise<Candidates> {
  const stats = new Map(files.map(({ path }) => [path, statIfPresent(`${repo.root}/${path}`)]));
  const sizeOf = ({ path }: ChangedFile): number => stats.get(path)?.size ?? 0;
  let workBegan = change.head ? change.base.time : 0;
  for (const stat of stats.values()) workBegan = Math.min(workBegan, stat?.mtimeMs ?? workBegan);
  const request = await sessionRequest(repo, workBegan);
  return {
    request,
    baseTime: change.base.time,
    files,
    modified: new Map([...stats].map(([path, stat]) => [path, stat?.mtimeMs])),
    comparable: withinSizeLimits(files, sizeOf),
    isLarge: files.length > 200 || files.reduce((sum, file) => sum + sizeOf(file), 0) > 4 * MB,
    ...(files.length > 0 ? await findSessions(request) : { found: [], problems: [] }),
  };
}

/** Smallest first, so that one large file costs only itself. */
function withinSizeLimits(files: ChangedFile[], sizeOf: (file: ChangedFile) => number): ChangedFile[] {
  let total = 0;
  return files
    .toSorted((a, b) => sizeOf(a) - sizeOf(b))
    .filter((file) => {
      total += sizeOf(file);
      return sizeOf(file) <= LARGEST_TEXT_MB * MB && total <= MOST_TEXT_MB * MB;
    });
}
