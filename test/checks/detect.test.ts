import { expect, test } from "vitest";
import { detectCommitter } from "../../src/checks/committer.ts";
import { Sandbox } from "../support/sandbox.ts";
import { expectValid } from "../support/schemas.ts";

test.each([
  [{ CLAUDECODE: "1" }, "claude-code"],
  [{ CODEX_THREAD_ID: "t" }, "codex"],
  [{ COPILOT_CLI: "1" }, "copilot-cli"],
  [{ COPILOT_AGENT: "1" }, "copilot"],
  [{ CURSOR_AGENT: "1" }, "cursor"],
  [{ GEMINI_CLI: "1" }, "gemini-cli"],
  [{ OPENCODE: "1" }, "opencode"],
  [{ OR_APP_NAME: "Aider" }, "aider"],
  [{ WINDSURF_CASCADE_TERMINAL: "1" }, "windsurf"],
  [{ AI_AGENT: "other" }, null],
])("%o is an agent's, even in CI", (env, agent) => {
  const evidence = { source: "agent", variable: Object.keys(env)[0] };
  expect(detectCommitter({ CI: "true", ...env }, [])).toEqual({ committer: "agent", agent, evidence });
});

test("each kind of evidence yields to those before it", () => {
  const all = [
    ["GIT_WHY_COMMITTER", "person"],
    ["AGENT_MODE", "1"],
    ["CLAUDECODE", "1"],
    ["ROBOT", "x"],
    ["GITLAB_CI", "true"],
  ];
  const found = [0, 1, 2, 3, 4, 5].map((from) => detectCommitter(Object.fromEntries(all.slice(from)), ["ROBOT"]));
  expect(found.map(({ committer, evidence }) => `${committer} ${evidence.source}`)).toEqual([
    "human override",
    "agent agent-mode",
    "agent agent",
    "agent team",
    "ci ci",
    "human none",
  ]);
});

test("what a person's shell has too is no evidence", () => {
  const env = {
    CURSOR_TRACE_ID: "1",
    TERM_PROGRAM: "vscode",
    ANTHROPIC_API_KEY: "k",
    CI: "false",
    AGENT_MODE: "0",
    ROLE: "dev",
  };
  expect(detectCommitter(env, ["ROLE=bot"]).committer).toBe("human");
});

test("the command takes no terminal for a person, reads the team's list, and prints no value", () => {
  const box = Sandbox.create();
  expect(box.why("detect").stdout).toBe("human: no variable of an agent or of CI is set\n");
  box.write(".why/config", "[why]\nagentVariable = ROBOT_KEY\n");
  const run = (env, ...args) => box.run("git", ["why", "detect", ...args], { env });
  expect(run({ ROBOT_KEY: "hunter2" }).stdout).toBe("agent: ROBOT_KEY is set, which why.agentVariable lists\n");
  expect(expectValid("detect", JSON.parse(run({ CLAUDECODE: "1" }, "--json").stdout)).agent).toBe("claude-code");
  expect(run({ GIT_WHY_COMMITTER: "robot" })).toMatchObject({ status: 1, stderr: expect.stringContaining("'robot'") });
});
