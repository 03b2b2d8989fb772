import { type ChangedFile, COMPARING, parseRawDiff } from "./diff.ts";
import { PINNED_LOG } from "./history.ts";
import { readObjects } from "./objects.ts";
import { isAtOrBelowAny, literalPathspecs } from "./paths.ts";
import { type GitPlace, gitText } from "./run.ts";

/** A commit that is no merge, with the files that it changed. Times are milliseconds since the epoch. */
export interface PastChange {
  commit: string;
  subject: string;
  /** The author date in ISO 8601. */
  authored: string;
  authorTime: number;
  commitTime: number;
  /** Its parent's commit time; 0 for a first commit, and absent at the edge of a shallow clone. */
  baseTime?: number;
  parent?: string;
  files: ChangedFile[];
}

const FORMAT = ["--format=%x00%x00%H%n%P%n%aI%n%ct%n%s", "--raw", "-z", "--no-abbrev", "--root", "--no-merges"];

/** The commits that `git log` lists for `selection`, in its order. */
export async function listChanges(place: GitPlace, selection: readonly string[]): Promise<PastChange[]> {
  const changes = parseChanges(await gitText(place, [...PINNED_LOG, ...FORMAT, ...COMPARING, ...selection, "--"]));
  // A first commit is read itself, as git hides the parents that a shallow clone lacks.
  const objects = await readObjects(
    place,
    changes.map(({ parent, commit }) => parent ?? commit),
  );
  return changes.map((change, at) => {
    const [header = ""] = objects[at]?.content.toString("latin1").split("\n\n", 1) ?? [];
    if (!change.parent) return /^parent /m.test(header) ? change : { ...change, baseTime: 0 };
    return { ...change, baseTime: Number(/^committer .* (\d+) \S+$/m.exec(header)?.[1] ?? 0) * 1000 };
  });
}

/** The files that each of these commits changed, at or below `paths` if there are any. Merges have none. */
export async function changedFilesOf(
  place: GitPlace,
  hashes: readonly string[],
  paths: readonly string[] = [],
): Promise<Map<string, ChangedFile[]>> {
  if (hashes.length === 0) return new Map();
  const args = [
    ...PINNED_LOG,
    ...FORMAT,
    ...COMPARING,
    "--no-walk=unsorted",
    "--stdin",
    "--",
    ...literalPathspecs(paths),
  ];
  const changes = parseChanges(await gitText(place, args, { input: `${hashes.join("\n")}\n` }));
  return new Map(changes.map(({ commit, files }) => [commit, files]));
}

/** `paths`, and every name that the files at or below them had in the history of `tip`. */
export async function withEarlierNames(place: GitPlace, tip: string, paths: readonly string[]): Promise<string[]> {
  const names = new Set(paths);
  for (let fresh = [...names]; fresh.length > 0; ) {
    const adding = [
      "--format=%H",
      "--full-history",
      "--no-renames",
      "--diff-filter=A",
      tip,
      "--",
      ...literalPathspecs(fresh),
    ];
    const hashes = (await gitText(place, [...PINNED_LOG, ...adding])).split("\n").filter(Boolean);
    const isNamed = isAtOrBelowAny(names);
    const moves = [...(await changedFilesOf(place, hashes)).values()].flat();
    fresh = [
      ...new Set(moves.flatMap(({ path, oldPath }) => (oldPath && isNamed(path) && !isNamed(oldPath) ? oldPath : []))),
    ];
    for (const name of fresh) names.add(name);
  }
  return [...names];
}

function parseChanges(output: string): PastChange[] {
  return output
    .split(/\0\0(?=[0-9a-f]{40,}\n)/)
    .slice(1)
    .map(parseChange);
}

function parseChange(record: string): PastChange {
  const headEnd = record.indexOf("\0");
  const [commit = "", parent, authored = "", committed, subject = ""] = record.slice(0, headEnd).split("\n");
  return {
    commit,
    parent: parent || undefined,
    subject,
    authored,
    authorTime: Date.parse(authored),
    commitTime: Number(committed) * 1000,
    files: parseRawDiff(record.slice(headEnd + 1).replace(/^\n/, "")),
  };
}
