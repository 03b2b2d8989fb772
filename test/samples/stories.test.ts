import { describe, expect, test } from "vitest";
import { entriesAt, trailersOf } from "../support/shop.ts";
import { cutAfter, hasSamples, removeSession, retell, sample } from "./support.ts";

/** The rows of a story's own table: each changed file with its prompt, agent and mode. */
function expected(story: string) {
  const prompts = new Map(
    [...sample(`${story}/EXPECTED.md`).matchAll(/^- (P\d).*?: "(.*)"$/gm)].map(([, name, text]) => [name, text]),
  );
  const rows = sample(`${story}/EXPECTED.md`)
    .split("\n")
    .filter((line) => line.startsWith("| "))
    .slice(1);
  return rows.flatMap((row) => {
    const [, file, prompt, , tool, mode] = row.split("|").map((cell) => cell.trim());
    return tool
      ? [{ path: file.split(" ")[0], Prompt: `> ${prompts.get(prompt) ?? prompt.slice(1, -1)}`, tool, mode }]
      : [];
  });
}

function recorded(box) {
  const brief = entriesAt(box).map(({ path, Prompt, tool, mode }) => ({ path, Prompt, tool, mode }));
  return byPath(brief);
}

const byPath = (rows) => rows.toSorted((a, b) => a.path.localeCompare(b.path));

function commit(box) {
  expect(box.run("git", ["commit", "-qm", "After"])).toMatchObject({ status: 0, stderr: "" });
}

describe.skipIf(!hasSamples)("a real client's story", () => {
  const STORIES = [
    "claude-code",
    "claude-code/interactive",
    "codex",
    "codex/interactive",
    "copilot-cli",
    "gemini-cli",
    "gemini-cli/v0.36.0",
    "opencode",
    "opencode/v2.2.5",
  ];

  test.for(STORIES)("%s gives its stated answers, live and by backfill", (story) => {
    const box = retell(story);
    commit(box);
    expect(recorded(box)).toEqual(byPath(expected(story)));
    expect(trailersOf(box)).toMatch(new RegExp(`^Agent: ${story.split("/")[0]}\nMode: \\w+\nWhat: .+\nWhy: .+$`));
    const live = entriesAt(box).map(({ path, session, Prompt }) => [path, session, Prompt]);

    box.git("rm", "-rq", ".why");
    box.git("commit", "-qn", "--amend", "-m", "After");
    box.git("why", "backfill");
    box.git("commit", "-qm", "Backfill");
    expect(entriesAt(box).map(({ path, session, Prompt }) => [path, session, Prompt])).toEqual(live);
  });

  test("a fork's copies count once, for the original", () => {
    const box = retell("claude-code");
    commit(box);
    expect([...new Set(entriesAt(box).map(({ session, model }) => `${session.slice(0, 8)} ${model}`))]).toEqual([
      "d0ef3969 claude-opus-5-5",
    ]);
  });

  test.for([
    ["claude-code", "5cc294b959dd", 82, "2832e735"],
    ["codex", "79de3f004657", 88, "d737"],
  ])("%s, as it stood when the agent committed", ([story, session, lines, fork]) => {
    const box = retell(story);
    cutAfter(box, session, lines);
    removeSession(box, fork);
    commit(box);
    expect(recorded(box)).toEqual(byPath(expected(story)));
  });

  test("Claude Code 2.1.34 does not show that it ran headless", () => {
    const box = retell("claude-code/v2.1.34");
    cutAfter(box, "86753ebe078b", 32);
    commit(box);
    expect(recorded(box)).toEqual(byPath(expected("claude-code").map((row) => ({ ...row, mode: "hitl" }))));
  });

  test.for([
    ["v0.135.0", "98ccbb9f5c9d", 57],
    ["v0.98.0", "0220e786dfcf", 74],
  ])("Codex %s", ([version, session, lines]) => {
    const box = retell(`codex/${version}`);
    cutAfter(box, session, lines);
    commit(box);
    const rows = expected("codex").filter(({ path }) => !path.startsWith("test/"));
    expect(recorded(box)).toEqual(
      byPath(rows.map((row) => ({ ...row, Prompt: row.Prompt.replace("have a subagent write a test, ", "") }))),
    );
  });
});
