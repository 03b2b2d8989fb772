import { z } from "zod";
import { review as examine } from "../../insight/review/review.ts";
import { type Tool, tool } from "../tool.ts";

export const review: Tool = tool({
  name: "review",
  description:
    "Call this after staging and before you commit, or to review a branch. Under 'undone' it gives the reasons, constraints and rejected options behind the lines that the change removes or rewrites; then risky files, usual companion files that are missing, and who knows the code.",
  input: z.strictObject({
    range: z
      .string()
      .min(1)
      .max(300)
      .describe("BASE..TIP or one commit; by default what is staged, or else this branch")
      .optional(),
  }),
  run: ({ range }, { repo }) => examine(repo, range),
});
