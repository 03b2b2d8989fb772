import { rmSync } from "node:fs";
import { expect, test } from "vitest";
import { questionsAnswered } from "../../src/decisions/whyspec/bridge.ts";
import { snapshot } from "../setup/support.ts";
import { searched } from "../support/history.ts";
import { Sandbox } from "../support/sandbox.ts";
import { shopWithEdit } from "../support/shop.ts";
import { DECIDE, debug, PLAN, plan, startPlan } from "./support.ts";

const CONTEXT = `<context>
  <title>Limit bursts</title>
  <story>
    Phase 1:
    A crawler took the shop down & we had a < b.
  </story>
  <reasoning>
    The gateway could not do it.

    <decisions>
      - Counter storage — Redis — three instances share it
      - Tokens as the limit key — offices share an address,
        so they would be blocked together
      - A request id — nothing could be traced
    </decisions>
    <rejected>
      - Memory — each instance would count alone
    </rejected>
  </reasoning>
  <files>
    src/limit.js — new — The middleware
  </files>
  <agent>codex (sample-model)</agent>
  <verification>12 tests pass</verification>
  <risks>Redis may be down</risks>
  <extra>Unknown to us</extra>
</context>
`;
const CHANGES = {
  "changes/limits/.started": "2026-03-01T09:30:00.000Z",
  "changes/limits/intent.md":
    "# Intent: limits\r\n\r\n## Why This Change Exists\r\nBursts *hurt*.\r\n\r\n## Decisions to Make\r\n<!-- A hint -->\r\n- [ ] Counter storage: Redis or memory?\r\n- [ ] Which limit key?\r\n\r\n## Assumptions\r\n<!-- A hint -->\r\n",
  "changes/limits/design.md":
    "# Design: limits\n\n## Architecture\n```\na -> b\n```\n\n## Questions to Resolve\n- [ ]\n",
  "changes/limits/tasks.md": "# Tasks: limits\n\n## Tasks\n- [x] Middleware\n  - [ ] A step\n- [ ] Docs\n",
  "changes/limits/ctx_a1b2c3d4.md": `# limits\n\n**Context ID:** ctx_a1b2c3d4\n**Commits:** abc1234\n\n---\n${CONTEXT}`,
  "changes/limits/sketch/a.png": Buffer.from([137, 80, 0, 0, 13, 10, 255]),
  "changes/crash/debug.md":
    "# Debug: crash\n\n## Symptoms\n**Actual:** It stops\n\n## Hypotheses\n### H1: A bad cache\n- **Test:** Clear it\n- **Status:** CONFIRMED\n\n## Root Cause\n<!-- A hint -->\n",
  "archive/bare/ctx_zzzzzzzz.md": CONTEXT,
};

function withWhySpec(root = "whyspec") {
  const box = Sandbox.create();
  for (const [file, content] of Object.entries(CHANGES)) box.write(`${root}/${file}`, content);
  return box;
}

test("changes are read with and without a header, and go back byte for byte", () => {
  const box = withWhySpec(".gitwhy");
  const before = snapshot(box.path(".gitwhy"));
  expect(plan(box, "import").imported.map(({ name }) => name)).toEqual(["crash", "limits", "bare"]);
  const [limits, crash, bare] = ["limits", "crash", "bare"].map((name) => plan(box, "show", name).plan);
  expect(limits).toMatchObject({
    status: "open",
    created: "2026-03-01T09:30:00Z",
    intent: "Bursts *hurt*.",
    questions: [],
    progress: { tasks: { done: 1, total: 2 } },
    decisions: [
      {
        question: "Counter storage: Redis or memory?",
        choice: "Redis",
        reason: "three instances share it",
        surprise: false,
      },
      {
        question: "Which limit key?",
        choice: "Tokens as the limit key",
        reason: expect.stringMatching(/address, so they/),
      },
      { choice: "A request id", surprise: true },
    ],
    verification: ["12 tests pass"],
    outcome: expect.stringMatching(/we had a < b.*count alone.*src\/limit.js.*abc1234.*codex/s),
  });
  expect(box.read(limits.file)).toContain("## Architecture\n\n```\na -> b\n```");
  expect(crash).toMatchObject({
    kind: "debug",
    rootCause: null,
    hypotheses: [{ text: "A bad cache", test: "Clear it", status: "confirmed" }],
  });
  expect(bare).toMatchObject({
    status: "closed",
    title: "Limit bursts",
    decisions: { length: 3 },
    risks: ["Redis may be down"],
  });
  expect(plan(box, "import")).toMatchObject({ imported: [], skipped: { length: 3 } });

  plan(box, "export", "--whyspec", "-o", "../out");
  expect(snapshot(box.path("../out/changes"))).toEqual({ ...before.changes, ...before.archive });
  expect(snapshot(box.path(".gitwhy"))).toEqual(before);
  box.git("commit", "-qm", "Import");
  expect(searched(box, "crawler").results).toMatchObject([{ excerpt: { from: "plan" } }]);
});

test("work done after an import is exported beside the originals, and never over someone's edit", () => {
  const box = withWhySpec();
  plan(box, "import", "whyspec/changes/limits");
  plan(box, "update", "limits", "--done", "Docs");
  plan(box, "decide", "--plan", "limits", "Status code", "--choice", "429", "--reason", "clients know it");
  box.write("whyspec/changes/limits/tasks.md", "Edited there\n");
  expect(box.why("plan", "export", "--whyspec").stderr).toContain("tasks.md has changes of its own");
  box.write("whyspec/changes/limits/tasks.md", CHANGES["changes/limits/tasks.md"]);
  const [{ files }] = plan(box, "export", "--whyspec").exported;
  const contexts = files
    .filter((file) => file.startsWith("ctx_"))
    .map((file) => box.read(`whyspec/changes/limits/${file}`));
  expect(contexts.sort()).toEqual([
    expect.stringContaining("- Status code — 429 — clients know it"),
    CHANGES["changes/limits/ctx_a1b2c3d4.md"],
  ]);
  expect(box.read("whyspec/changes/limits/tasks.md")).toContain("- [x] Docs");
  expect(box.read("whyspec/changes/limits/intent.md")).toBe(CHANGES["changes/limits/intent.md"]);
});

test("our own plans come back whole, and WhySpec's files alone tell most of them", () => {
  const { box } = shopWithEdit();
  startPlan(box);
  const commit = box.commit("Round");
  plan(box, ...DECIDE);
  plan(box, "decide", "2", "--choice", "Up </decisions>", "--reason", "the till does — always");
  plan(box, "decide", "Logging", "--choice", "None", "--reason", "it is noise");
  const closed = plan(box, "close", "--risk", "Old invoices differ").plan;
  const found = debug(
    box,
    "Crash",
    "--hypothesis",
    "A bad cache",
    "--test",
    "Clear it",
    "--root-cause",
    "It was stale",
    "--close",
  ).plan;
  const { folder, files } = plan(box, "export", "--whyspec").exported.find(({ name }) => name === "rounding");
  const context = files.find((file) => /^ctx_[a-z0-9]{8}\.md$/.test(file));
  expect(box.read(`${folder}/${context}`)).toMatch(
    new RegExp(`\\*\\*Commits:\\*\\* ${commit.slice(0, 7)}\n\n---\n\n<context>.*src/cart.js — modified — `, "s"),
  );
  expect(plan(box, "export", "--whyspec", "rounding").exported[0].files).toEqual(files);

  const other = Sandbox.create();
  plan(other, "import", box.path("whyspec"));
  expect([other.read(PLAN), other.read(found.file)]).toEqual([box.read(PLAN), box.read(found.file)]);

  rmSync(other.path(".why"), { recursive: true });
  box.write(`${folder}/tasks.md`, `${box.read(`${folder}/tasks.md`)}- [ ] Added in WhySpec\n`);
  rmSync(box.path("whyspec/changes/crash/git-why.md"));
  plan(other, "import", box.path("whyspec"));
  const { intent, constraints, questions, risks, decisions, tasks } = closed;
  expect(plan(other, "show", "rounding").plan).toMatchObject({
    ...{ intent, constraints, questions, risks },
    tasks: [...tasks, { text: "Added in WhySpec" }],
    decisions: decisions.map(({ question, choice, reason, surprise }) => ({ question, choice, reason, surprise })),
    outcome: expect.stringMatching(/Integer cents.*Lines may not add up/s),
  });
  expect(plan(other, "show", "crash").plan).toMatchObject({
    status: "closed",
    hypotheses: found.hypotheses,
    rootCause: "It was stale",
  });
});

test("a secret in a change is not published, and that is said", () => {
  const box = Sandbox.create();
  const token = ["ghp", "A1b2C3d4E5f6G7h8I9j0K1l2M3n4O5p6Q7r8"].join("_");
  expect(box.why("plan", "import")).toMatchObject({ status: 1, stderr: expect.stringContaining("no WhySpec change") });
  box.write("whyspec/changes/keys/intent.md", `## Constraints\n- Use ${token}\n`);
  expect(plan(box, "import").warnings).toEqual([expect.stringContaining("keys/intent.md was redacted")]);
  expect(box.git("diff", "--cached")).not.toContain(token.slice(4));
});

test("a second export replaces its own files, and none that were edited or added", () => {
  const box = Sandbox.create();
  const there = (file) => `whyspec/changes/rounding/${file}`;
  const decideAndExport = (choice) => {
    box.write(PLAN, `## Decisions\n\n### Where?\n\n- Choice: ${choice}\n`);
    return plan(box, "export", "--whyspec").exported[0].files.find((file) => file.startsWith("ctx_"));
  };
  const first = decideAndExport("Per line");
  box.write(there("ctx_zzzzzzzz.md"), CONTEXT);
  const second = decideAndExport("On the total");
  expect([first, second, "ctx_zzzzzzzz.md"].map((file) => box.exists(there(file)))).toEqual([false, true, true]);
  const other = Sandbox.create();
  plan(other, "import", box.path("whyspec"));
  expect(other.read(PLAN)).toMatch(/^(?=.*Choice: On the total)(?=.*Choice: Redis)/s);
  box.write(there("git-why.md"), `A remark\n${box.read(there("git-why.md"))}`);
  expect(box.why("plan", "export", "--whyspec").stderr).toContain("git-why.md has changes of its own");
});

test("a section of someone's own outlives the rewriting of its file", () => {
  const box = Sandbox.create();
  box.write("whyspec/changes/a/intent.md", "# Intent: a\n\n## Stakeholders\nFinance\n");
  plan(box, "import");
  plan(box, "update", "a", "--constraint", "No downtime");
  plan(box, "export", "--whyspec");
  expect(box.read("whyspec/changes/a/design.md")).toContain("## Stakeholders\nFinance");
});

test("a passing word answers no planned decision", () => {
  const planned = ["Counter storage", "What to do with bursts?"].map((question) => ({ question, choice: null }));
  const items = [
    ["A request id", "logs with no id waste storage"],
    ["Counter storage", "Redis", "it is shared"],
  ];
  expect([...questionsAnswered(planned, items)]).toEqual([[1, "Counter storage"]]);
});

test("a change in a legacy code page is named, not garbled", () => {
  const box = Sandbox.create();
  box.write("whyspec/changes/a/intent.md", Buffer.from("## Constraints\n- Größe\n", "latin1"));
  expect(plan(box, "import")).toMatchObject({
    imported: [],
    skipped: [{ reason: expect.stringContaining("intent.md is not in UTF-8") }],
  });
});

test("a change goes back to the folder that it came from", () => {
  const box = Sandbox.create();
  box.write("whyspec/changes/tax--fees/intent.md", "## Constraints\n- None\n");
  plan(box, "import");
  expect(plan(box, "export", "--whyspec").exported).toMatchObject([{ folder: box.path("whyspec/changes/tax--fees") }]);
});

test("an archived change is kept beside its namesake", () => {
  const box = withWhySpec();
  box.write("whyspec/archive/limits/intent.md", "# Intent: the first try\n");
  expect(plan(box, "import").skipped).toEqual([]);
  expect(plan(box, "show", "limits-archive").plan).toMatchObject({ title: "the first try", status: "closed" });
});
