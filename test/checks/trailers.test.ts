import { expect, test } from "vitest";
import { expectRecorded } from "../support/commits.ts";
import { shop, shopWithEdit, statusOf } from "../support/shop.ts";
import { AGENT, tryCommit } from "./support.ts";

const REQUIRE = { ".why/config": "[why]\ntrailers = require\n" };
const GOOD = "Agent: claude-code\nMode: hitl\nWhat: cap retries\nWhy: bursts were throttled";
let changes = 0;
const commitWith = (box, trailers, env = AGENT, subject = "Cap") =>
  tryCommit(box, { "cap.txt": `${++changes}\n` }, env, ["-m", subject, "-m", trailers]);

test("an agent's commit is rejected for each fault, and shown the form; a person's passes", () => {
  const { box } = shop(REQUIRE);
  for (const [trailers, fault] of [
    ["", "Agent is missing; Mode is missing; What is missing; Why is missing"],
    [GOOD.replace("Mode", "Model"), "Mode is missing"],
    [`${GOOD}\n\nCo-authored-by: Test <test@example.com>`, "Agent is missing"],
    [`${GOOD}\nwhy: again`, "Why is given more than once"],
    [GOOD.replace("cap retries", ""), "What is empty"],
    [GOOD.split("\n").reverse().join("\n"), "out of order: Why, What, Mode, Agent"],
    [GOOD.replace("\nWhat", "\nTicket: 4\nWhat"), "stands between"],
    [GOOD.replace("hitl", "manual"), "Mode is 'manual'"],
  ]) {
    const { made, stderr } = commitWith(box, trailers);
    expect([made, stderr]).toEqual([false, expect.stringContaining(fault)]);
    expect(stderr).toMatch(/\nAgent: claude-code\nMode: .*\nWhat: .*\nWhy: /);
  }
  expect(commitWith(box, "", { ...AGENT, GIT_WHY_SKIP: "1" }).made).toBe(false);
  expect(commitWith(box, "Mode: manual", {})).toEqual({ made: true, stderr: "" });
  expect(commitWith(box, "", { CI: "true" }).made).toBe(true);
  expect(commitWith(box, "", AGENT, "fixup! Cap").made).toBe(true);
  expect(
    commitWith(box, `Ticket: 4\n${GOOD.replace("hitl", "auto")}\n  and folded\nSigned-off-by: Test <test@example.com>`),
  ).toEqual({ made: true, stderr: "" });
  box.git("config", "why.trailers", "on");
  expect(commitWith(box, "").made).toBe(true);
});

test("trailers that capture fills in count, and a rejection leaves no record behind", () => {
  const { box } = shopWithEdit(REQUIRE);
  expect(tryCommit(box, {}, AGENT, ["-m", "Round", "-m", "Mode: manual"]).made).toBe(false);
  expect(statusOf(box)).toBe("M  src/cart.js");
  expect(tryCommit(box, {}, AGENT)).toEqual({ made: true, stderr: "" });
  expectRecorded(box);
  expect(tryCommit(box, { "a.txt": "1\n" }, { ...AGENT, GIT_EDITOR: "true" }, ["--amend", "-v"]).made).toBe(true);
});

test("an agent may conclude a merge without them", () => {
  const { box } = shop(REQUIRE);
  box.git("checkout", "-qb", "side");
  box.commit("Side", { "src/config.js": "theirs\n" });
  box.git("checkout", "-q", "main");
  box.commit("Main", { "src/config.js": "ours\n" });
  box.run("git", ["merge", "side"]);
  expect(tryCommit(box, { "src/config.js": "both\n" }, AGENT, ["--no-edit"]).made).toBe(true);
});

test("the user's trailer and comment settings do not hide valid trailers", () => {
  const { box } = shop(REQUIRE);
  box.git("config", "trailer.model.key", "Model");
  box.git("config", "core.commentChar", "auto");
  const editing = { ...AGENT, GIT_EDITOR: "true" };
  const made = (trailers, ...args) =>
    tryCommit(box, { "cap.txt": `${++changes}\n` }, editing, [...args, "-m", "#4 Cap", "-m", trailers]).made;
  expect([made(GOOD), made(GOOD, "-e"), made(GOOD, "-ev"), made("Mode: hitl", "-e")]).toEqual([
    true,
    true,
    true,
    false,
  ]);
});
