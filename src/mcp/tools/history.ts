import { z } from "zod";
import { logCommits } from "../../explain/log.ts";
import { repoPath } from "../../git/repo.ts";
import { UserError } from "../../support/errors.ts";
import { statIfPresent } from "../../support/files.ts";
import { limit, path, type Tool, tool } from "../tool.ts";

export const history: Tool = tool({
  name: "history",
  description:
    "Call this to see how a file or folder came to be as it is. It lists its latest commits, through renames, with their What and Why trailers, agent and mode.",
  input: z.strictObject({ path, limit: limit(15) }),
  async run({ path: typed, limit: most }, { repo }): Promise<object> {
    const file = repoPath(repo, typed);
    const selection = statIfPresent(`${repo.root}/${file}`)?.isDirectory() ? [] : ["--follow"];
    const args = {
      selection,
      paths: file ? [`:(literal)${file}`] : [],
      display: [],
      limit: most,
      skip: 0,
      reverse: false,
    };
    const commits: object[] = [];
    for await (const batch of logCommits(repo, args, {}))
      commits.push(
        ...batch.map((it) => ({
          ...it,
          entries: it.entries.map(({ path: own, attributes }) => ({ id: attributes.id, path: own })),
        })),
      );
    // An empty list would read as "no reason is on record", when the path is only mistyped.
    if (commits.length === 0 && !statIfPresent(`${repo.root}/${file}`))
      throw new UserError(`'${file}' is not in the work tree or its history`, {
        hint: "give a path from the repository's root",
      });
    return { commits };
  },
});
