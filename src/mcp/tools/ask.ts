import { z } from "zod";
import { ask as answer } from "../../history/ask/ask.ts";
import { type Tool, tool, words } from "../tool.ts";

export const ask: Tool = tool({
  name: "ask",
  description:
    "Call this when you need the reason for a design or a behaviour. It answers from commit messages and recorded reasoning, with citations, or says that history does not say. Use the project's own words; naming FILE:LINE adds its blame.",
  input: z.strictObject({ question: words }),
  run: ({ question }, { repo }) => answer(repo, question, {}),
});
