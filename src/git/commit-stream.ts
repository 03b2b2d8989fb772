import { PINNED_LOG } from "./history.ts";
import { unquotePath } from "./paths.ts";
import { type GitPlace, PINNED_DIFF, streamGit } from "./run.ts";
import { parseTrailerBlock, TRAILER_BLOCK, type Trailer } from "./trailer-block.ts";

/** A commit with what it changed. A merge has no files. Names are as committed, without `.mailmap`. */
export interface ChangingCommit {
  hash: string;
  parents: string[];
  author: string;
  email: string;
  /** The author date, in ISO 8601. */
  date: string;
  trailers: Trailer[];
  message: string;
  files: FileChange[];
}

export interface FileChange {
  path: string;
  oldPath?: string;
  /** Git's letter: A, D, M, R or T. */
  status: string;
  added: number;
  removed: number;
  /** Only the first lines of a long change, and the start of a long line. */
  hunks: Hunk[];
  /** Some text is left out of `hunks`. */
  cut: boolean;
}

export interface Hunk {
  /** The function or heading that git finds above it. */
  heading: string;
  added: string[];
  removed: string[];
}

const MOST_LINES_OF_FILE = 3000;
const MOST_LINES_OF_COMMIT = 60_000;
export const LONGEST_LINE = 400;
const MOST_MESSAGE_LINES = 2000;
/** Git's own defaults would keep all of a large pack in memory. */
const LIMITS = [
  "core.bigFileThreshold=4m",
  "core.packedGitLimit=64m",
  "core.deltaBaseCacheLimit=64m",
  "core.packedGitWindowSize=8m",
];

/** Reads the commits in the order given. Without `text` no file is opened, as a partial clone would fetch each one. */
export async function* streamCommits(
  place: GitPlace,
  hashes: readonly string[],
  text: boolean = true,
): AsyncGenerator<ChangingCommit> {
  if (hashes.length === 0) return;
  // Messages and files can hold any fixed marker.
  const mark = `:${Math.random().toString(36).slice(2)}:`;
  const args = [
    ...LIMITS.flatMap((limit) => ["-c", limit]),
    ...[...PINNED_LOG, "--no-walk=unsorted", "--stdin", "--root", "--diff-merges=off", "--raw", ...PINNED_DIFF],
    ...(text ? ["--patch", "--unified=0", "--find-renames", "-l1000"] : ["--no-renames"]),
    `--format=${mark}%H%n%P%n%an%n%ae%n%aI%n${TRAILER_BLOCK}%n${mark}%n%B%n${mark}`,
  ];
  const reader = new CommitReader(mark);
  for await (const lines of streamGit(place, args, "\n", { input: `${hashes.join("\n")}\n` })) {
    for (const line of lines) {
      const finished = reader.take(line);
      if (finished) yield finished;
    }
  }
  if (reader.commit) yield reader.commit;
}

class CommitReader {
  commit: ChangingCommit | undefined;
  private part: "head" | "message" | "diff" = "diff";
  private lines: string[] = [];
  private byHeader = new Map<string, FileChange>();
  private file: FileChange | undefined;
  private hunk: Hunk | undefined;
  private kept = 0;

  constructor(private readonly mark: string) {}

  /** Gives the previous commit when the line starts a new one. */
  take(line: string): ChangingCommit | undefined {
    if (this.part !== "diff") this.takeHeader(line);
    else if (!line.startsWith(this.mark)) this.takeDiff(line);
    else {
      [this.part, this.lines] = ["head", [line.slice(this.mark.length)]];
      return this.commit;
    }
    return undefined;
  }

  private takeHeader(line: string): void {
    if (line !== this.mark) {
      if (this.lines.length < MOST_MESSAGE_LINES) this.lines.push(line);
    } else if (this.part === "head") {
      const [hash = "", parents = "", author = "", email = "", date = "", ...block] = this.lines.map(detached);
      const [trailers, message] = [parseTrailerBlock(block), ""];
      this.commit = {
        hash,
        parents: parents.split(" ").filter(Boolean),
        author,
        email,
        date,
        trailers,
        message,
        files: [],
      };
      [this.part, this.lines] = ["message", []];
    } else {
      if (this.commit) this.commit.message = detached(this.lines.join("\n").trim());
      [this.part, this.byHeader, this.file, this.hunk, this.kept] = ["diff", new Map(), undefined, undefined, 0];
    }
  }

  private takeDiff(line: string): void {
    const { file, hunk } = this;
    const sign = line[0];
    if (file && hunk && (sign === "+" || sign === "-")) {
      if (sign === "+") file.added++;
      else file.removed++;
      const hasRoom = file.added + file.removed <= MOST_LINES_OF_FILE && this.kept < MOST_LINES_OF_COMMIT;
      file.cut ||= !hasRoom || line.length > LONGEST_LINE;
      if (!hasRoom) return;
      (sign === "+" ? hunk.added : hunk.removed).push(line.slice(1, LONGEST_LINE));
      this.kept++;
    } else if (sign === "@" && file) {
      this.hunk = { heading: line.slice(line.indexOf("@@", 2) + 3), added: [], removed: [] };
      if (file.added + file.removed < MOST_LINES_OF_FILE && this.kept < MOST_LINES_OF_COMMIT)
        file.hunks.push(this.hunk);
    } else if (line.startsWith("diff --git ")) {
      this.file = this.byHeader.get(line.slice("diff --git ".length).replaceAll('"', ""));
      this.hunk = undefined;
    } else if (sign === ":") this.takeName(detached(line));
  }

  /** A patch's header cannot be split where names hold spaces, so it is matched against the list of files. */
  private takeName(line: string): void {
    const [modes = "", from = "", to] = line.split("\t");
    const status = modes.charAt(modes.lastIndexOf(" ") + 1);
    const oldPath = to === undefined ? undefined : unquotePath(from);
    const file = { path: unquotePath(to ?? from), oldPath, status, added: 0, removed: 0, hunks: [], cut: false };
    this.byHeader.set(`a/${from} b/${to ?? from}`.replaceAll('"', ""), file);
    this.commit?.files.push(file);
  }
}

/** V8 keeps a whole chunk of output alive for as long as any slice of it. */
export function detached(text: string): string {
  return ` ${text}`.slice(1);
}
