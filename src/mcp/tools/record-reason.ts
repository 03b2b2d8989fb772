import { z } from "zod";
import { applyWrites } from "../../capture/apply.ts";
import { planStated } from "../../capture/stated.ts";
import { repoPath } from "../../git/repo.ts";
import { entryJson } from "../../record/json.ts";
import { path, type Tool, tool, words } from "../tool.ts";

/** Clients' own names for themselves, in the order to try them. */
const AGENTS: [RegExp, string][] = [
  [/claude.?code/i, "claude-code"],
  [/codex/i, "codex"],
  [/cursor/i, "cursor"],
  [/windsurf/i, "windsurf"],
  [/gemini/i, "gemini-cli"],
  [/opencode/i, "opencode"],
  [/visual studio|vscode/i, "copilot"],
  [/copilot/i, "copilot-cli"],
];

export const recordReason: Tool = tool({
  name: "record_reason",
  description:
    "Call this after staging, to keep a reason that the code does not show: a constraint, or an option that was rejected and why. It stages an entry under .why/, which the next commit publishes in your name. State only the real reason; never invent one.",
  input: z.strictObject({
    reason: words,
    paths: z.array(path).max(100).describe("Staged files; all of them unless given").default([]),
  }),
  writes: true,
  async run({ reason, paths }, { repo, client }): Promise<object> {
    const agent = AGENTS.find(([pattern]) => pattern.test(client))?.[1] ?? "mcp";
    const plan = await planStated(
      repo,
      reason,
      paths.map((it) => repoPath(repo, it)),
      agent,
    );
    await applyWrites(repo, plan.writes);
    return { summary: plan.summary, entries: plan.entries.map(({ entry, path: file }) => entryJson(entry, file)) };
  },
});
