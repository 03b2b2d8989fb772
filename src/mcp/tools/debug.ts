import { z } from "zod";
import { investigate } from "../../decisions/investigate.ts";
import { VERDICTS } from "../../record/plan/plan.ts";
import { type Tool, texts, tool, words } from "../tool.ts";
import { item } from "./plans.ts";

export const debug: Tool = tool({
  name: "debug",
  description:
    "Call this when you start on a bug whose cause is not obvious, and again after each test. It gives related past reasoning, and keeps the investigation in a staged file that the next commit publishes. With only a name it resumes one.",
  input: z.strictObject({
    name: z.string().trim().min(1).max(200).describe("A few words"),
    symptoms: texts,
    hypothesis: item.describe("A new one, which needs a test; or a known one by its number from 1").optional(),
    test: words.describe("What would prove that hypothesis wrong").optional(),
    status: z.enum(VERDICTS).optional(),
    evidence: texts.describe("What was observed, in your words; about that hypothesis if one is named"),
    rootCause: words.optional(),
    fix: words.optional(),
    prevention: words.optional(),
    close: z.boolean().describe("Needs a root cause").optional(),
    unsolved: z.boolean().describe("Closes it without one").optional(),
  }),
  writes: true,
  run: ({ name, ...findings }, { repo }): Promise<object> => investigate(repo, name, findings),
});
