import { z } from "zod";
import { version } from "../../../package.json";
import { type Tool, tool } from "../tool.ts";

export const ping: Tool = tool({
  name: "ping",
  description: "Call this only to check that git-why is running, and which repository it serves.",
  input: z.strictObject({}),
  run: async (_, { repo }) => ({ version, repository: repo.root }),
});
