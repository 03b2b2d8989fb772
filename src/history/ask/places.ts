import { type Repo, repoPath } from "../../git/repo.ts";
import { statIfPresent } from "../../support/files.ts";
import type { History } from "../history.ts";

/** A file that a question names. */
export interface NamedPlace {
  path: string;
  /** As `git blame -L` takes it. */
  range?: string;
  /** The question without the file and the lines. */
  rest: string;
}

const CANDIDATE = /[^\s"'`“”‘’(),;?]+/g;
/** A name with spaces can only be told by its quotes. */
const QUOTED = /(?<=["'`“‘])[^"'`“”‘’]+(?=["'`”’])/g;
const LINES = /\b(?:lines? |L)(\d+)(?:(?:-| to )(\d+))?\b/i;

/** A path from the current folder or the root, or a name that only one file of the work tree has. */
export function placeIn(question: string, history: History): NamedPlace | undefined {
  for (const [token] of [...question.matchAll(QUOTED), ...question.matchAll(CANDIDATE)]) {
    const [, name = "", first, last] = /^(.*?)(?:(?::|#L)(\d+)(?:-L?(\d+)|:\d+)?)?[.:!]*$/.exec(token) ?? [];
    // A plain word may happen to be a file's name.
    const path = first || /[./]|^[A-Z]\w*file$/.test(name) ? fileCalled(name, history) : undefined;
    if (!path) continue;
    const rest = question.replace(token, " ");
    const [said = "", from = first, to = last] = first ? [] : (LINES.exec(rest) ?? []);
    return { path, range: from && `${from},${to ?? from}`, rest: rest.replace(said, " ") };
  }
  return undefined;
}

function fileCalled(name: string, { repo, files }: History): string | undefined {
  const isFile = (path: string | undefined): boolean => statIfPresent(`${repo.root}/${path}`)?.isFile() === true;
  const typed = [inside(repo, name), inside({ ...repo, prefix: "" }, name)].find((path) => path && isFile(path));
  if (typed) return typed;
  const present = files.filter((path) => path.endsWith(`/${name}`) && isFile(path));
  return present.length === 1 ? present[0] : undefined;
}

function inside(repo: Repo, typed: string): string | undefined {
  try {
    return repoPath(repo, typed);
  } catch {
    return undefined;
  }
}
