import { z } from "zod";
import { repoPath } from "../../git/repo.ts";
import { withHistory } from "../../history/open.ts";
import { related as companions } from "../../insight/related.ts";
import { limit, path, type Tool, tool } from "../tool.ts";

export const related: Tool = tool({
  name: "related",
  description:
    "Call this when you change a file, to learn which others usually change with it, such as its tests, docs or a twin. It gives counts, and the share of the file's commits.",
  input: z.strictObject({ path, limit: limit(10) }),
  run(input, { repo }): Promise<object> {
    const file = repoPath(repo, input.path);
    return withHistory(repo, {}, (history) => companions(history, file, input.limit));
  },
});
