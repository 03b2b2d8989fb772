import { type GitPlace, gitBytes } from "./run.ts";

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
  const input = names.map((name) => (/[\n\r]/.test(name) ? "\n" : `${name}\n`)).join("");
  const output = await gitBytes(place, ["cat-file", "--batch", "--buffer"], { input });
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
