import { rmSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { Sandbox } from "../support/sandbox.ts";
import { expectValid } from "../support/schemas.ts";
import { secondEdit, shop, shopWithEdit, statusOf } from "../support/shop.ts";

function findings(box, ...args) {
  const { stdout, status } = box.why("doctor", "--json", ...args);
  const report = expectValid("doctor", JSON.parse(stdout));
  expect(status).toBe(report.healthy ? 0 : 1);
  return report.findings;
}

const problems = (box) => findings(box).filter(({ level }) => level === "problem");

describe("doctor", () => {
  test("proves that git reaches each hook, and runs none of the user's lines", () => {
    const box = Sandbox.create();
    box.write(".git/hooks/pre-commit", "#!/bin/sh\ntouch ../ran\n", 0o755);
    expect(problems(box)).toMatchObject([
      { message: "git-why is not set up in this clone", fix: "run 'git why init'" },
    ]);
    box.git("why", "init");
    expect(findings(box).filter(({ message }) => message.startsWith("reached through"))).toHaveLength(4);
    expect([problems(box), box.exists("../ran")]).toEqual([[], false]);
  });

  test.for([
    ["a deleted hook", (box) => rmSync(box.path(".git/hooks/commit-msg")), "commit-msg does not call git-why"],
    ["a hook that is not executable", (box) => box.run("chmod", ["-x", ".git/hooks/pre-commit"]), "git does not run"],
    [
      "another hooks folder",
      (box) => box.git("config", "core.hooksPath", "elsewhere"),
      "elsewhere/pre-commit does not call",
    ],
    ["a bad setting", (box) => box.git("config", "why.layout", "heap"), "bad value 'heap' for why.layout"],
    ["an ignored .why", (box) => box.write(".git/info/exclude", ".why\n"), "git is set to ignore .why/"],
  ])("names %s, with the fix", ([, spoil, words]) => {
    const { box } = shop();
    spoil(box);
    expect(problems(box)[0]).toMatchObject({ message: expect.stringContaining(words), fix: expect.any(String) });
  });

  test("says why each commit got no record", () => {
    const { box, agent } = shop();
    const why = () => findings(box, "HEAD").at(-1).message;
    agent.prompt("What does the cart do?");
    box.commit("Notes", { NOTES: "by hand\n" });
    expect(why()).toBe("has no record: none of the changed lines was written by 1 recent session");
    box.commit("Lock", { "yarn.lock": "x\n" });
    expect(why()).toContain("every changed file is generated");
    agent.prompt("Page by fifty.").edit("src/config.js", "20", "50");
    box.git("commit", "-qanm", "Fifty");
    expect(why()).toMatch(/though claude-code wrote part of it: no hook of this clone saw it/);
    box.run("git", ["commit", "-q", "--allow-empty", "-m", "Skip"], { env: { GIT_WHY_SKIP: "1" } });
    expect(why()).toBe("has no record: GIT_WHY_SKIP was set");
  });

  test("gives the remedy for an agent that bypasses hooks", () => {
    const { box } = shop();
    box.write(".aider.chat.history.md", "\n# aider chat started at 2026-01-01 10:00:00\n\n#### hello  \n");
    expect(findings(box)).toContainEqual(
      expect.objectContaining({ subject: "aider", fix: expect.stringContaining("git-commit-verify") }),
    );
  });
});

test("status gives the hooks, settings, records, sessions and the next commit", () => {
  const { box, agent } = shopWithEdit();
  box.commit("Round");
  secondEdit(agent);
  box.git("add", "-A");
  expect(expectValid("status", box.whyJson("status"))).toMatchObject({
    hooks: { installed: true },
    settings: { layout: "files", prompts: true },
    records: { entries: 1, files: 1, damaged: 0 },
    sessions: [{ tool: "claude-code", session: agent.id }],
    next: { entries: [{ path: "src/config.js" }], trailers: { Agent: "claude-code" } },
  });
  expectValid("uninstall", box.whyJson("uninstall"));
  expect(box.git("why", "status")).toMatch(
    /^Hooks +not installed; run 'git why init'\n[\s\S]*src\/config\.js: Show fifty/,
  );
  expect(statusOf(box)).toBe("M  src/config.js");
});

describe("Windsurf's hook", () => {
  test("is offered where Windsurf is installed, and added beside the user's own keys and comments", () => {
    const box = Sandbox.create();
    expect(box.git("why", "init")).not.toContain("Windsurf");
    box.write(`${box.home}/.codeium/windsurf/marker`, "");
    const own =
      '{\n  // Ours\n  "hooks": {\n    "pre_read_code": [\n      {\n        "command": "audit"\n      }\n    ]\n  }\n}\n';
    box.write(".windsurf/hooks.json", own);
    expect(box.git("why", "init")).toContain("git why init --windsurf");
    expect(box.read(".windsurf/hooks.json")).toBe(own);
    box.git("why", "init", "--windsurf");
    expect(box.read(".windsurf/hooks.json")).toMatch(
      /\/\/ Ours[\s\S]*post_cascade_response_with_transcript[\s\S]*audit/,
    );
    expect(box.git("why", "init", "--windsurf")).not.toContain("windsurf");
    box.git("why", "uninstall");
    expect(box.read(".windsurf/hooks.json")).toBe(own);
  });

  test("is not added to a file that cannot be read", () => {
    const box = Sandbox.create();
    box.write(".windsurf/hooks.json", '{\n"hooks": [oops');
    expect(box.why("init", "--windsurf")).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("hooks.json:2: not a valid"),
    });
  });
});
