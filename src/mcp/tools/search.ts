import { z } from "zod";
import { repoPath } from "../../git/repo.ts";
import { search as find } from "../../history/search/search.ts";
import { limit, path, type Tool, tool, words } from "../tool.ts";

const text = z.string().min(1).max(200);

export const search: Tool = tool({
  name: "search",
  description:
    "Call this to find past commits on a topic, a symptom or an identifier, for instance to see whether something was tried before. It ranks messages, recorded reasoning, paths and diffs. Double quotes make a phrase.",
  input: z.strictObject({
    query: words,
    path: path.optional(),
    author: text.optional(),
    agent: text.optional(),
    mode: z.enum(["hitl", "autonomous"]).optional(),
    since: text.describe("A date, such as 2026-04-11 or '2 weeks ago'").optional(),
    until: text.optional(),
    limit: limit(10),
  }),
  run({ query, path: file, author, agent, mode, ...rest }, { repo }): Promise<object> {
    const some = (value: string | undefined): string[] => (value === undefined ? [] : [value]);
    const paths = some(file).map((it) => repoPath(repo, it));
    return find([repo], query, { ...rest, paths, authors: some(author), agents: some(agent), modes: some(mode) });
  },
});
