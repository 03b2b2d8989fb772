// Which of the person's earlier words an entry quotes, when the prompt does not say enough.
import { describe, expect, test } from "vitest";
import { told } from "../support/told.ts";

const SUBJECT = "Round the cart total to cents";
const ORIGIN = "The bank turns our invoices down whenever a cart total has fractions of a cent in it.";
const ASIDE = "I was less worried about refunds, since those are typed in by the staff in the back office anyway.";
const discussion = (agent, turns = 1) => {
  agent.prompt(ORIGIN).say("There are several ways.");
  for (let at = 0; at < turns; at++) agent.prompt(`${ASIDE} Case ${at}.`).say("Understood.");
  return agent;
};

describe("the request that began a discussion", () => {
  test.for([1, 15])("is quoted after %i turns of asides", (turns) => {
    const entry = told((agent) => discussion(agent, turns).prompt("ok, go ahead"), undefined, SUBJECT);
    expect(entry.Context).toBe(`> ${ORIGIN}`);
  });

  test("is quoted across a design note", () => {
    const entry = told(
      (agent) => discussion(agent).prompt("write it up").write("../design.md", "# Design\n").prompt("/execute-plan"),
      undefined,
      SUBJECT,
    );
    expect(entry.Context).toContain(`> ${ORIGIN}`);
  });

  test("is not quoted when it has nothing of the subject", () => {
    const other = "How would we move the warehouse printers onto the new office network before next spring?";
    const entry = told(
      (agent) => agent.prompt(other).say("By cable.").prompt(ASIDE).say("Understood.").prompt("ok, go ahead"),
      undefined,
      SUBJECT,
    );
    expect(entry.source).not.toContain("printers");
  });

  test("is not quoted across other work", () => {
    const entry = told(
      (agent) => {
        discussion(agent, 15).prompt("First add a script for the printers.").write("../print.js", "print(1);\n");
        return agent.say("Added.").prompt("ok, go ahead");
      },
      undefined,
      SUBJECT,
    );
    expect(entry.source).not.toContain("invoices");
  });
});

test("a request for a review is quoted when it goes on to say what is wrong", () => {
  const request =
    "Can you review this branch? I think the cart total is wrong, because the sum is never rounded to cents.";
  const entry = told((agent) => agent.prompt(request).say("You are right.").prompt("yes, please"));
  expect(entry.Context).toBe(`> ${request}`);
});

test.for([
  "can you write me an issue to log that the cart total sum is never rounded to cents",
  "can you give me a short description of the cart total sum and its rounding to cents",
  "create an empty commit so we capture the cart total sum and its rounding to cents",
  "update from our parent branch shop/cart-total-sum-rounding-to-cents",
])("an errand is neither Context nor Why: %s", (errand) => {
  const entry = told((agent) => agent.prompt(errand).say("Done.").prompt("ok, keep going"), undefined, SUBJECT);
  expect(entry.source + entry.Why).not.toContain(errand.slice(10));
});

test("pasted output does not follow up the request before it", () => {
  const entry = told((agent) =>
    agent
      .prompt("How do I run the whole docker test again?")
      .say("With npm test.")
      .prompt("=== RUN TestTotal\n--- PASS: TestTotal (0.01s)\nPASS\nexit status 1")
      .say("The problem is that the cart total sum is never rounded to cents, so it drifts."),
  );
  expect(entry.source).not.toMatch(/PASS|exit status|How do I/);
});

test("a purpose that trails a question stays with it", () => {
  const asked = "Can we round the cart total to cents? so we can send it to the bank as it is?";
  const filler = "The office in the north has moved, and all of its people now sit on the second floor. ".repeat(6);
  expect(told((agent) => agent.prompt(`${filler}${asked}`)).Prompt).toContain(asked);
});

test("a long request keeps the first item of the list that it brings in", () => {
  const items = [
    "banks want two decimals",
    ...Array.from({ length: 9 }, (_, at) => `office ${at} ${"moves ".repeat(9)}`),
  ];
  const { Prompt } = told((agent) => agent.prompt(`Round the cart total sum to cents:\n\n- ${items.join("\n- ")}`));
  expect(Prompt).toContain("banks want two decimals");
});

test("a plan is quoted as far as its problem", () => {
  const state = "The shop has a till in each of its offices, and all of them send their invoices at night. ".repeat(4);
  const plan = `Implement the following plan:\n\n# Round totals\n\n## Context\n\n${state}Banks refuse fractions of a cent.`;
  expect(told((agent) => agent.prompt(plan)).Context).toMatch(
    /^Plan: Round totals\..* Banks refuse fractions of a cent\.$/,
  );
});

test("a distant request is left out where the turn gives its own reason", () => {
  const entry = told(
    (agent) =>
      discussion(agent, 15)
        .prompt("there is a new comment on that one")
        .say("The problem is that the cart total sum was never rounded to cents, so the bank refused our invoices."),
    undefined,
    SUBJECT,
  );
  expect(entry.Reasoning).toContain("never rounded");
  expect(entry.Context).toBeUndefined();
});

test("a request that names an option of the program follows nothing up", () => {
  const entry = told((agent) =>
    agent
      .prompt("I want to talk about the total of my own debts. Can you make me a list of banks that would lend?")
      .say("Here are three.")
      .prompt("Thanks!")
      .say("You are welcome.")
      .prompt("Now, make the cart use the round_cents option."),
  );
  expect(entry.source).not.toContain("debts");
});

test.for([
  "--- FAIL: TestTotal (3.40s)\n    till.go:20: started\n        Created the till for the cart total.\n          - receipt.txt\nwhy is the total wrong?",
  "=== Step 6: Verify the total ===\nCreated the till for the cart total.\n* receipt.txt\n\nwhy is the total wrong?",
])("the lines of a pasted run are no prompt, though they read like one: %j", (prompt) => {
  expect(told((agent) => agent.prompt(prompt)).Prompt).toBe("> why is the total wrong?");
});
