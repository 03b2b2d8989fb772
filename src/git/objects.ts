import { isAtOrBelowAny, literalPathspecs } from "./paths.ts";
import { type GitPlace, gitBytes, gitText, tryGit } from "./run.ts";

export interface GitObject {
  id: string;
  type: string;
  content: Buffer;
}

/**
 * Reads many objects with one process. A name is anything git resolves, such as a hash, `HEAD:path`
 * or `:0:path`, and holds no newline. The answers are in order, `undefined` where nothing has that name.
 */
export async function readObjects(place: GitPlace, names: readonly string[]): Promise<(GitObject | undefined)[]> {
  if (names.length === 0) return [];
  const output = await gitBytes(place, ["cat-file", "--batch", "--buffer"], { input: asLines(names) });
  let at = 0;
  return names.map(() => {
    const headerEnd = output.indexOf(10, at);
    const [, id, type, size] = /^([0-9a-f]{40,}) (\w+) (\d+)$/.exec(output.toString("latin1", at, headerEnd)) ?? [];
    at = headerEnd + 1;
    if (!id || !type) return undefined;
    const content = output.subarray(at, at + Number(size));
    at += content.length + 1;
    return { id, type, content };
  });
}

/** Like `readObjects`, but gives only each name's id. */
export async function objectIds(place: GitPlace, names: readonly string[]): Promise<(string | undefined)[]> {
  return (await describe(place, names, "objectname")).map((line) => (/^[0-9a-f]{40,}$/.test(line) ? line : undefined));
}

/** In bytes; NaN where nothing has that name. */
export async function objectSizes(place: GitPlace, names: readonly string[]): Promise<number[]> {
  return (await describe(place, names, "objectsize")).map(Number);
}

async function describe(place: GitPlace, names: readonly string[], field: string): Promise<string[]> {
  if (names.length === 0) return [];
  const output = await gitText(place, ["cat-file", `--batch-check=%(${field})`, "--buffer"], { input: asLines(names) });
  return output.split("\n", names.length);
}

/** The whole hash of the commit that `revision` names, if it names one. */
export async function resolveCommit(place: GitPlace, revision: string): Promise<string | undefined> {
  // A suffix would become part of the pattern in `:/text`.
  const [object] = revision.includes(":") ? await objectIds(place, [revision]) : [revision];
  return object && (await objectIds(place, [`${object}^{commit}`]))[0];
}

export interface TreeFile {
  path: string;
  id: string;
  regular: boolean;
}

/** A commit's files at or below `paths`, where "" is the root. None when there is no such commit, as before the first one. */
export async function listTree(place: GitPlace, revision: string, paths: readonly string[]): Promise<TreeFile[]> {
  if (paths.length === 0) return [];
  const { stdout } = await tryGit(place, [
    "ls-tree",
    "-r",
    "-z",
    "--full-tree",
    revision,
    "--",
    ...(paths.includes("") ? [] : literalPathspecs(paths)),
  ]);
  const isWanted = isAtOrBelowAny(new Set(paths));
  return [...stdout.toString().matchAll(/(\d+) \w+ (\w+)\t([^\0]+)\0/g)]
    .map(([, mode = "", id = "", path = ""]) => ({ path, id, regular: mode.startsWith("100") }))
    .filter(({ path }) => isWanted(path));
}

function asLines(names: readonly string[]): string {
  return names.map((name) => (/[\n\r]/.test(name) ? "\n" : `${name}\n`)).join("");
}
