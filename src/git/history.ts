import { resolveCommit } from "./objects.ts";
import { type GitPlace, gitText, streamGit, tryGit } from "./run.ts";
import { parseTrailerBlock, TRAILER_BLOCK, type Trailer, unfolded } from "./trailer-block.ts";

export interface Commit {
  commit: string;
  parents: string[];
  author: string;
  email: string;
  /** The author date, in ISO 8601. */
  date: string;
  subject: string;
  /** As git parses them, in order. */
  trailers: Trailer[];
}

/** Overrides every user setting that would change what `git log` prints or which commits it lists. */
export const PINNED_LOG: readonly string[] = [
  ...["-c", "trailer.separators=:", "-c", "log.follow=false", "log"],
  ...["--no-show-signature", "--no-color", "--no-notes", "--encoding=UTF-8"],
];

const COMMIT_FORMAT = `--format=%H%n%P%n%aN%n%aE%n%aI%n%s%n${TRAILER_BLOCK}`;

/** The commits that `git log` lists for `args`, as it finds them. Ending the loop ends git. */
export async function* listCommits(place: GitPlace, args: readonly string[], input?: string): AsyncGenerator<Commit[]> {
  for await (const rows of streamGit(place, [...PINNED_LOG, "-z", COMMIT_FORMAT, ...args], "\0", { input })) {
    yield rows.map(parseCommit);
  }
}

/** The commits with these whole hashes, in that order. */
export async function readCommits(place: GitPlace, hashes: readonly string[]): Promise<Commit[]> {
  if (hashes.length === 0) return [];
  const args = [...PINNED_LOG, "-z", COMMIT_FORMAT, "--no-walk=unsorted", "--stdin"];
  return (await gitText(place, args, { input: `${hashes.join("\n")}\n` })).split("\0").slice(0, -1).map(parseCommit);
}

/** Each commit's trailers as lines, empty ones too. */
export async function trailerBlocks(place: GitPlace, selection: readonly string[]): Promise<Map<string, string[]>> {
  const output = await gitText(place, [...PINNED_LOG, "-z", `--format=%H%n${TRAILER_BLOCK}`, ...selection, "--"]);
  const rows = output.split("\0").map((row) => row.split("\n").filter(Boolean));
  return new Map(rows.map(([commit = "", ...block]) => [commit, unfolded(block)]));
}

/** Whether any commit of any branch changes something at or below `path`. */
export async function hasHistory(place: GitPlace, path: string): Promise<boolean> {
  return (await gitText(place, ["rev-list", "--max-count=1", "--all", "--", `:(literal)${path}`])) !== "";
}

export async function messageBody(place: GitPlace, commit: string): Promise<string> {
  return gitText(place, [...PINNED_LOG, "--no-walk", "--format=%b", commit, "--"]);
}

/** The commit that `revision` names, if it names one. */
export async function findCommit(place: GitPlace, revision: string): Promise<Commit | undefined> {
  // Plain names are the usual case, and `git log` can resolve them in the same run.
  const name = /^\w(?:[\w/~^-]|\.(?!\.))*$/.test(revision)
    ? `${revision}^{commit}`
    : await resolveCommit(place, revision);
  if (!name) return undefined;
  const { code, stdout } = await tryGit(place, [...PINNED_LOG, "-z", COMMIT_FORMAT, "--no-walk", name, "--"]);
  return code === 0 ? parseCommit(stdout.toString().slice(0, -1)) : undefined;
}

/** The names that a file had before, latest first. */
export async function earlierNames(place: GitPlace, path: string): Promise<string[]> {
  const args = [...PINNED_LOG, "--follow", "--diff-filter=R", "--name-status", "-z", "--format=", "--no-relative"];
  const output = await gitText(place, [...args, "--ignore-missing", "HEAD", "--", `:(literal)${path}`]);
  return [...output.matchAll(/R\d+\0([^\0]+)\0[^\0]+\0/g)].map(([, name = ""]) => name);
}

/** The name that a file has at HEAD, if it has been renamed rather than deleted. */
export async function laterName(place: GitPlace, path: string): Promise<string | undefined> {
  let name: string | undefined;
  for (let range = "HEAD"; ; ) {
    const gone = ["--max-count=1", "--format=%H", "--no-renames", "--diff-filter=D", range];
    const commit = (await gitText(place, [...PINNED_LOG, ...gone, "--", `:(literal)${name ?? path}`])).trim();
    if (!commit) return name;
    const renames = await gitText(place, ["diff-tree", "-r", "-M", "-z", "--name-status", "--diff-filter=R", commit]);
    const from: string = name ?? path;
    name = [...renames.matchAll(/R\d+\0([^\0]+)\0([^\0]+)\0/g)].find(([, old]) => old === from)?.[2];
    if (!name) return undefined;
    range = `${commit}..HEAD`;
  }
}

/** The author time of each commit of `tip` that was committed since `since`, both in milliseconds. */
export async function authorTimes(place: GitPlace, since: number, tip: string = "HEAD"): Promise<Map<string, number>> {
  const args = [
    ...PINNED_LOG,
    "--format=%H %at",
    `--max-age=${Math.floor(since / 1000)}`,
    "--ignore-missing",
    tip,
    "--",
  ];
  const rows = (await gitText(place, args)).matchAll(/(\w+) (\d+)/g);
  return new Map([...rows].map(([, commit = "", time]) => [commit, Number(time) * 1000]));
}

/** When the last change to a file up to `revision` was authored, in milliseconds since the epoch. */
export async function lastChangeTime(place: GitPlace, revision: string, path: string): Promise<number> {
  const args = [...PINNED_LOG, "--max-count=1", "--format=%at", revision, "--", `:(literal)${path}`];
  return Number(await gitText(place, args)) * 1000;
}

/** The commits of HEAD that add or remove a line matching `pattern` below `folder`, oldest first. */
export async function commitsChanging(place: GitPlace, pattern: string, folder: string): Promise<string[]> {
  const args = [...PINNED_LOG, "--format=%H", "--reverse", "--text", "--no-textconv", `-G${pattern}`];
  return (await gitText(place, [...args, "--ignore-missing", "HEAD", "--", folder])).split("\n").filter(Boolean);
}

function parseCommit(row: string): Commit {
  const [commit = "", parents = "", author = "", email = "", date = "", subject = "", ...block] = row.split("\n");
  const trailers = parseTrailerBlock(block);
  return { commit, parents: parents.split(" ").filter(Boolean), author, email, date, subject, trailers };
}
