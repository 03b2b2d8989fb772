// Reasoning should say what was wrong, and what this file does about it.
import { expect, test } from "vitest";
import { entriesAt, shop } from "../support/shop.ts";
import { closing, told } from "../support/told.ts";

test("what was wrong stands beside what was done", () => {
  const fault =
    "Copilot found that a long fraction can reach the bank, which would cause a confusing error in `total`.";
  const done = "`total` now returns `roundToCents(sum)` instead of the bare sum, so that it has two decimals.";
  const entry = told(
    (agent) =>
      agent.prompt("can you address the review comment on the PR?").say(fault).shell("true").say("Let me fix it."),
    (agent) => agent.say(done),
    "Round the sum",
  );
  expect(entry.Reasoning).toBe(`${fault} ${done}`);
});

test("one item does not stand for a short list that is all about the change", () => {
  const list =
    "The cart total has two faults:\n\n- the sum is never rounded to cents\n- the total sum drifts with each item";
  expect(closing(list).Reasoning).toBe(
    "The cart total has two faults: the sum is never rounded to cents; the total sum drifts with each item.",
  );
});

test("an item about another file stays out of the list", () => {
  const { box, agent } = shop();
  agent
    .prompt("Round the cart total to cents, and show fifty products.")
    .edit("src/cart.js", "return sum;", "return roundToCents(sum);")
    .edit("src/config.js", "20", "50")
    .say(
      "I made these small changes today:\n\n- rounded the total sum in cart.js\n- raised the page size in config.js",
    );
  box.commit("wip");
  expect(entriesAt(box)[0].Reasoning).toMatch(/^(?!.*page size).*total sum/);
});

test.for([
  "The `total` function already sums every cart price, so it didn't need changes.",
  "No references to the old total sum remain.",
  "The sum is in `total`.",
])("what was left alone, or only where it is, is no reason: %s", (reply) => {
  expect(closing(reply).Reasoning).toBeUndefined();
});

test("a test that the change defines is this file's own", () => {
  const { box, agent } = shop();
  agent
    .prompt("Round the cart total to cents.")
    .edit("src/cart.js", "return sum;", "return roundToCents(sum);")
    .write("test/cart.js", "function checksHalfCents() {\n  expect(total([{ price: 0.005 }])).toBe(0.01);\n}\n")
    .say("Done.\n\n`checksHalfCents` expects a half cent in the price to round up, because the bank does the same.");
  box.commit("wip");
  expect(entriesAt(box)[1].Reasoning).toMatch(/^`checksHalfCents` expects/);
});

test.for([
  [
    "I round the total sum before I return it, because the bank refuses fractions of a cent.",
    "because the bank refuses fractions of a cent.",
  ],
  ["The total sum is rounded to cents at cart.js:4 and :9, because banks want that.", "at cart.js, because"],
  ["The total sum is rounded to cents as Kahan et al. advise, because it drifts.", "et al. advise, because it drifts."],
  ["Comment 1 (id: 7): The total sum was never rounded to cents.", /^The total sum/],
])("a sentence stays whole and clean: %s", ([reply, part]) => {
  expect(closing(reply).Reasoning).toMatch(part);
});

test("a name wrapped after its hyphen is joined", () => {
  const body = "The cart total sum was never rounded, so the bank refused it as a fraction-\nof-a-cent amount.";
  const entry = told(
    (agent) => agent.prompt("Fix the cart total."),
    (agent) => agent.attemptCommit("Round the total", body),
    "Round the total",
  );
  expect(entry.source).toContain("fraction-of-a-cent");
});

test("a consequence as Why does not read as a purpose", () => {
  const complaint =
    "Nothing in the shop or in any of its many tools looks at the decimals of the cart, so a wrong total sum won't be caught.";
  expect(told((agent) => agent.prompt(complaint), undefined, "Round the total sum").Why).toBe(
    "a wrong total sum won't be caught",
  );
});
