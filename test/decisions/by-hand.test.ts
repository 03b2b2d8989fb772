import { expect, test } from "vitest";
import { PlanDraft } from "../../src/record/plan/draft.ts";
import { parsePlan } from "../../src/record/plan/plan.ts";
import { Sandbox } from "../support/sandbox.ts";
import { PLAN } from "./support.ts";

const decided = (lines) => parsePlan("a", `## Decisions\n\n### Where?\n\n${lines}\n`).decisions[0];

test.each([
  "Still thinking; ask finance.",
  "- Options: Redis or memory",
  "- Deferred:",
  "<!--\n- Choice: Redis\n-->",
  "```\nChoice: Redis\n```",
])("%j makes no decision", (lines) => {
  expect(decided(lines)).toMatchObject({ choice: null, deferred: null });
});

test.each([
  "choice: Redis\nreason: it is shared\nrejected: Memory: too small\nrejected: Files",
  "- Choice: Redis <!-- for now -->\n- Reason: it is\n  shared\n- Rejected:\n  - Memory: too small\n  - Files\n- A note",
  "*Choice:* Redis\n\n**Reason:**\nit is shared\n\n**Rejected:**\n\n1. Memory: too small\n2. Files",
])("the fields of %j are read", (lines) => {
  expect(decided(lines)).toMatchObject({
    choice: "Redis",
    reason: "it is shared",
    rejected: ["Memory: too small", "Files"],
  });
});

test("a field may stand right below its item, and a pasted log holds none", () => {
  const draft = new PlanDraft(
    "a",
    "## Questions\n- [x] Refunds too?\n  Answer: yes\n## Hypotheses\n- The cache\n  Status: ruled out\n### The proxy\nStatus: confirmed\n```\nStatus: 502\n```\n",
  );
  expect(draft.plan).toMatchObject({
    questions: [{ text: "Refunds too?", answer: "yes" }],
    hypotheses: [{ text: "The cache", status: "disproved" }, { status: "confirmed" }],
  });
  draft.updateHypothesis(1, "inconclusive", []);
  expect(draft.text).toContain("Status: inconclusive\n```\nStatus: 502\n```\n");
});

test("boxes count below subheadings too, and keep their numbers", () => {
  const draft = new PlanDraft(
    "a",
    "## Decisions to make\n### Storage\n- [ ] Where?\n- a note\n## Tasks\n### First\n- [x] A\n### Later\n- [ ] B\n",
  );
  draft.addItems("tasks", ["B", "C"], true);
  expect(draft.plan).toMatchObject({
    decisions: [{ question: "Where?", choice: null }],
    tasks: [{ text: "A", done: true }, { text: "B" }, { text: "C" }],
  });
});

test("a no-break space hides nothing, and a legacy code page is named", () => {
  const text = "## Decisions to make\n- [ ] Where?\n- [ ] When?\n## Decisions\n### Where?\n- Choice: Here\n";
  expect(parsePlan("a", text.replaceAll(" ", "\u00a0"))).toEqual(parsePlan("a", text));
  const box = Sandbox.create();
  box.write(PLAN, Buffer.from("# Größe\n", "latin1"));
  expect(box.why("plan", "export", "--whyspec", "rounding").stderr).toContain("plan.md is not in UTF-8");
});
