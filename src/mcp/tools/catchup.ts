import { z } from "zod";
import { withHistory } from "../../history/open.ts";
import { catchup as news } from "../../insight/catchup.ts";
import { limit, optionalPath, path, type Tool, tool } from "../tool.ts";

export const catchup: Tool = tool({
  name: "catchup",
  description:
    "Call this when you return to a repository or are asked what changed lately. It groups the new commits by area, each with its reason.",
  input: z.strictObject({
    since: z
      .string()
      .min(1)
      .max(200)
      .describe("A revision, 2026-04-11 or '2 weeks ago'; by default the user's last commit")
      .optional(),
    path: path.optional(),
    limit: limit(5).describe("How many commits to list in each area"),
  }),
  run(input, { repo }): Promise<object> {
    const asked = { ...input, path: optionalPath(repo, input.path) };
    return withHistory(repo, {}, (history) => news(history, asked));
  },
});
