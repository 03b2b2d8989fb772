import { z } from "zod";
import { show as explain } from "../../explain/show.ts";
import { entryJson } from "../../record/json.ts";
import { UserError } from "../../support/errors.ts";
import { path, type Tool, tool } from "../tool.ts";

const line = z.number().int().min(1).max(10_000_000);

export const show: Tool = tool({
  name: "show",
  description:
    "Call this before you change or delete code that you did not write. It gives the recorded request, reasoning, constraints and rejected options behind a file, or behind some of its lines together with their commits.",
  input: z.strictObject({
    path: path.describe("A file or folder from the repository's root; or a commit, or an entry's id"),
    line: line.optional(),
    endLine: line.describe("With line, the last of a range").optional(),
  }),
  async run({ path: target, line: first, endLine }, { repo }): Promise<object> {
    if (endLine && !first) throw new UserError("endLine needs line");
    const { entries, commits, damage, plans } = await explain(
      repo,
      first ? `${target}:${first}-${endLine ?? first}` : target,
    );
    return { entries: entries.map(({ entry, path: file }) => entryJson(entry, file)), commits, damage, plans };
  },
});
