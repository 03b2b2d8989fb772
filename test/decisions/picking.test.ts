import { expect, test } from "vitest";
import { pick } from "../../src/decisions/pick.ts";
import { debug as debugTool } from "../../src/mcp/tools/debug.ts";
import { planTools } from "../../src/mcp/tools/plans.ts";
import { PlanDraft } from "../../src/record/plan/draft.ts";
import { Sandbox } from "../support/sandbox.ts";
import { debug, PLAN, plan } from "./support.ts";

test.each(["2", "2.", "#2", "H2", "2. By token?"])("%j names the second", (typed) => {
  expect(pick(["Where?", "By token?"], typed, "decision")).toBe(1);
});

test("items that differ in a number's sign or point are both kept", () => {
  const draft = new PlanDraft("a", "");
  const evidence = ["Took 1.5 s", "Took 15 s", "Returns -1", "Returns 1"];
  draft.addItems("evidence", [...evidence, "returns 1."]);
  expect(draft.plan.evidence).toEqual(evidence);
});

test("a number ticks its own task, and a part of its words never replaces a decision", () => {
  const box = Sandbox.create();
  box.write(PLAN, "## Tasks\n- [ ] Test\n- [ ] Test\n## Decisions\n### Cache size?\n- Choice: 1 GB\n");
  expect(plan(box, "update", "rounding", "--done", "2").plan.tasks.map(({ done }) => done)).toEqual([false, true]);
  expect(box.why("plan", "decide", "--plan", "rounding", "Cache", "--choice", "Redis", "--reason", "r")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("only a part of decision 1. Cache size?"),
  });
});

test("a finding is not taken for a longer one that holds its words", () => {
  const box = Sandbox.create();
  box.write(PLAN, "---\nkind: debug\n---\n## Hypotheses\n### Not the cache\n- Test: A\n## Root cause\nNot the cache\n");
  expect(box.why("debug", "rounding", "--hypothesis", "The cache", "--test", "B").stderr).toContain("only a part");
  debug(box, "rounding", "--root-cause", "The cache");
  expect(debug(box, "rounding", "--root-cause", "The cache").plan.rootCause).toBe("Not the cache\n\nThe cache");
});

test("an agent may send a number as a number", () => {
  const read = (tool, input) => [...planTools, debugTool].find(({ name }) => name === tool).input.parse(input);
  expect(read("plan_decide", { decision: 1 }).decision).toBe("1");
  expect(read("plan_update", { done: [2], answer: { question: 1, text: "Yes" } })).toMatchObject({
    done: ["2"],
    answer: { question: "1" },
  });
  expect(read("debug", { name: "a", hypothesis: 3 }).hypothesis).toBe("3");
});
