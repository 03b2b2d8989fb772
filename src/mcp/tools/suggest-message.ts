import { z } from "zod";
import { suggestMessage as suggest } from "../../insight/message.ts";
import { type Tool, tool } from "../tool.ts";

export const suggestMessage: Tool = tool({
  name: "suggest_message",
  description:
    "Call this after staging, for a draft commit message in this repository's style, with Agent, Mode, What and Why trailers. Correct whatever in it is not the real reason. It commits nothing.",
  input: z.strictObject({}),
  run: (_, { repo }) => suggest(repo),
});
