import { z } from "zod";
import { withHistory } from "../../history/open.ts";
import { risk as assess } from "../../insight/risk.ts";
import { limit, optionalPath, path, type Tool, tool } from "../tool.ts";

export const risk: Tool = tool({
  name: "risk",
  description:
    "Call this before a large change, to learn how much care it needs and whom to ask. It gives a level with reasons, owners, bus factor, hotspots and files whose main author has left, for a file, a folder, or with no path the repository.",
  input: z.strictObject({ path: path.optional(), limit: limit(5) }),
  run(input, { repo }): Promise<object> {
    const file = optionalPath(repo, input.path) ?? "";
    return withHistory(repo, {}, (history) => assess(history, file, input.limit));
  },
});
