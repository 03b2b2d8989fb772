import { type ChangedFile, COMPARING, parseRawDiff } from "./diff.ts";
import { PINNED_LOG } from "./history.ts";
import { readObjects } from "./objects.ts";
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

/** The commits that `git log` lists for `selection`, in its order. */
export async function listChanges(place: GitPlace, selection: readonly string[]): Promise<PastChange[]> {
  const format = ["--format=%x00%x00%H%n%P%n%aI%n%ct%n%s", "--raw", "-z", "--no-abbrev", "--root", "--no-merges"];
  const output = await gitText(place, [...PINNED_LOG, ...format, ...COMPARING, ...selection, "--"]);
  const changes = output
    .split(/\0\0(?=[0-9a-f]{40,}\n)/)
    .slice(1)
    .map(parseChange);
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
