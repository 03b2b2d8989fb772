// Picking and cutting sentences must not turn them into their opposites, or lose a short talk's only reason.
import { describe, expect, test } from "vitest";
import { told } from "../support/told.ts";

const ASK = "Round the cart total to cents.";

describe("an option", () => {
  const options = "There are two options:\n\n1. Store every price as an integer.\n2. Round the total to cents once.";
  const answered = (answer) =>
    told((agent) => agent.prompt("The cart total shows 0.30004. What are our options?").say(options).prompt(answer));

  test.for(["not the first, the other one", "anything but option 1", "don't do 1, do 2", "the latter"])(
    "is the one that was taken: %s",
    (answer) => {
      expect(answered(answer)).toMatchObject({
        title: "Round the total to cents once",
        Rejected: "- Store every price as an integer.",
        Why: "the cart total shows 0.30004",
      });
    },
  );

  test("that was refused is not given as proposed", () => {
    expect(answered("no, not option 1, think of something else").Context).not.toContain("integer");
  });

  test("that the agent passed over is listed, though the file has none of its names", () => {
    const said = "I considered toFixed, but it returns a string. Math.round keeps the total a number.";
    const { Reasoning, Rejected } = told((agent) => agent.prompt(ASK).say(said));
    expect(`${Reasoning} ${Rejected}`).toContain("I considered toFixed, but it returns a string.");
  });
});

test.for([
  "We can use toFixed to round the total sum. However, that returns a string, so I'll use Math.round instead.",
  "I will not use toFixed for the total because it returns a string.",
])("an idea that the agent drops keeps the words that drop it: %s", (said) => {
  const entry = told((agent) => agent.prompt(ASK).say(said));
  expect(entry).toMatchObject({ title: "Round the cart total to cents", Reasoning: said });
});

test("an explanation that was ruled out is left out", () => {
  const said = "I don't think the problem is that the cart total skips prices. The sum is never rounded.";
  const entry = told((agent) => agent.prompt(ASK).say(said));
  expect(entry.source + entry.Why).not.toContain("skips prices");
});

test("a request that the person takes back is no title and no trailer", () => {
  const { title, What, Why } = told((agent) =>
    agent.prompt("Should we remove the sum from the cart total? No. Just round it."),
  );
  expect([title, What, Why].join()).not.toMatch(/remove/i);
});

test("'not because' gives no Why", () => {
  const prompt = "Round the cart total, not because the sum is wrong but because the invoice needs two decimals.";
  expect(told((agent) => agent.prompt(prompt))).toMatchObject({
    What: "round the cart total",
    Why: "the invoice needs two decimals",
  });
});

test.for([
  "<error-message> shows up because the cart total has too many decimals",
  "cart.js:5 needs rounding because the bank turns our invoices down",
  "RangeError: the bank turns our invoices down, please fix",
])("a prompt that only looks like markup or a log is kept: %s", (prompt) => {
  const entry = told((agent) => agent.prompt("How do I rename the repo?").say("In its settings.").prompt(prompt));
  expect(entry.Prompt).toBe(`> ${prompt}`);
});

test.for([
  ["Bitte runde die Summe, z. B. auf Cent.", "Gleitkommazahlen sind ungenau, d. h. der Betrag stimmt sonst nicht."],
  ["购物车总价有浮点误差，请四舍五入到分。", "浮点数相加会产生误差，所以最后统一取整。"],
  ["Invoices bounce, can you fix it?", "Banks accept two decimals at most."],
])("a short talk keeps its reason, though it has no word of the code: %s", ([prompt, reason]) => {
  const entry = told((agent) => agent.prompt(prompt).say(reason));
  expect(entry.Prompt).toBe(`> ${prompt}`);
  expect(entry.Reasoning).toBe(reason);
});

test("what the code did before is not an option that was rejected", () => {
  const said = "I added rounding, so the cart total now returns cents instead of keeping every fraction.";
  const entry = told((agent) => agent.prompt(ASK).say(said));
  expect(entry.Reasoning).toContain("instead of keeping");
  expect(entry.Rejected).toBeUndefined();
});
