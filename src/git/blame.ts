import { unquotePath } from "./paths.ts";
import { type GitPlace, gitText } from "./run.ts";

/** The commit that last changed some lines, and what the file was called in it. */
export interface Origin {
  /** Null for lines that are not committed yet. */
  commit: string | null;
  author: string;
  /** Milliseconds since the epoch. */
  authorTime: number;
  subject: string;
  path: string;
  /** Its name in the commit's parent. */
  previousPath?: string;
}

export interface BlamedLine {
  line: number;
  text: string;
  origin: Origin;
  /** Its number in the origin's version of the file. */
  originLine: number;
}

export interface BlameOptions {
  /** A whole hash. The work tree unless given. */
  revision?: string;
  /** As `git blame -L` takes them. */
  ranges?: readonly string[];
  ignoreWhitespace?: boolean;
}

export async function gitBlame(place: GitPlace, path: string, options: BlameOptions): Promise<BlamedLine[]> {
  const args = [
    ...["blame", "--porcelain", "--no-textconv", "--encoding=UTF-8"],
    ...(options.ignoreWhitespace ? ["-w"] : []),
    ...(options.ranges ?? []).map((range) => `-L${range}`),
    ...(options.revision ? [options.revision] : []),
  ];
  const origins = new Map<string, Origin>();
  const lines: BlamedLine[] = [];
  let current: BlamedLine | undefined;
  for (const row of (await gitText(place, [...args, "--", path])).split("\n")) {
    if (!current) {
      const [hash = "", originLine, line] = row.split(" ");
      const commit = /[^0]/.test(hash) ? hash : null;
      const origin = origins.get(hash) ?? { commit, author: "", authorTime: 0, subject: "", path };
      origins.set(hash, origin);
      current = { line: Number(line), text: "", origin, originLine: Number(originLine) };
    } else if (row.startsWith("\t")) {
      current.text = row.slice(1).replace(/\r$/, "");
      lines.push(current);
      current = undefined;
    } else describe(current.origin, row);
  }
  return lines;
}

function describe(origin: Origin, row: string): void {
  const key = row.slice(0, row.indexOf(" "));
  const value = row.slice(key.length + 1);
  if (key === "author") origin.author = value;
  else if (key === "author-time") origin.authorTime = Number(value) * 1000;
  else if (key === "summary") origin.subject = value;
  else if (key === "filename") origin.path = unquotePath(value);
  else if (key === "previous") origin.previousPath = unquotePath(value.slice(value.indexOf(" ") + 1));
}
