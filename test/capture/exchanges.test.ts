// A prompt that accepts, picks from or cuts into what the agent has just said.
import { describe, expect, test } from "vitest";
import { entriesAt, shop } from "../support/shop.ts";
import { told } from "../support/told.ts";

const SUBJECT = "Round the cart total to cents";
const QUESTION = "Why does the bank turn down some of our invoices?";
const answered = (reply, prompt = "yes") =>
  told((agent) => agent.prompt(QUESTION).say(reply).prompt(prompt), undefined, SUBJECT);

describe("an accepted offer", () => {
  test.for([
    "Want me to round the cart total to cents?",
    "Would you like me to round the cart total to cents, or leave it for later?",
    "If you want, I can round the cart total to cents now.",
    "The next step is to round the cart total to cents.",
  ])("is what was proposed: %s", (offer) => {
    expect(answered(`I had a look.\n\n${offer}`).Context).toBe(
      `> ${QUESTION}\n\nProposed: Round the cart total to cents.`,
    );
  });

  test("keeps what it is for", () => {
    const { Context } = answered("Should I round the cart total to cents? That would keep the bank happy.");
    expect(Context).toContain("Proposed: Round the cart total to cents. That would keep the bank happy.");
  });

  test("is the recommendation that it points to", () => {
    const fix = "Pass the sum through a helper first.";
    expect(answered(`## Fix\n\n${fix}\n\nWant me to do that?`).Context).toContain(`Proposed: ${fix}`);
  });

  test.for(["Want me to run the cart total tests?", "Want me to move the warehouse printers to the new network?"])(
    "is not one that the change does not carry out: %s",
    (offer) => {
      expect(answered(offer).source).not.toContain("Proposed:");
    },
  );

  test("is not one that the person turns down", () => {
    const entry = answered(
      "Want me to store the cart total as an integer?",
      "sure, but not now: round the sum instead",
    );
    expect(entry.source).not.toContain("integer");
  });
});

describe("a pick", () => {
  test("finds an option whose label is bold", () => {
    const options = "**Option A**: Round the total to cents once\n\n**Option B**: Store every price as an integer";
    const entry = answered(`${options}\n\nWhich do you prefer?`, "Option A");
    expect(entry.Context).toContain("Proposed: Round the total to cents once.");
    expect(entry.Rejected).toContain("Store every price as an integer");
  });

  test("of a range finds the item of this file, and turns none down", () => {
    const items = "1. Move the printers to the new network\n2. Round the cart total sum to cents\n3. Rename the tills";
    const entry = answered(items, "let's do 1-3");
    expect(entry.Context).toContain("Proposed: Round the cart total sum to cents.");
    expect(entry.Rejected).toBeUndefined();
  });

  test("needs no word of the change when it answers a question", () => {
    const entry = answered("1. Give the bank two decimals\n2. Find another bank\n\nWhich one?", "do 1");
    expect(entry.Context).toContain("Proposed: Give the bank two decimals.");
  });
});

test("after other work in the same commit, a yes is to the question just before it", () => {
  const { box, agent } = shop();
  agent
    .prompt("Show fifty products on each page, since people with large screens scroll too much.")
    .edit("src/config.js", "20", "50")
    .say("Done.")
    .prompt("Could the bank be unhappy about our long decimals?")
    .say("Yes, it could. Want me to fix it?")
    .prompt("yes")
    .edit("src/cart.js", "return sum;", "return roundToCents(sum);");
  box.commit("Tidy up");
  expect(entriesAt(box)[0].Context).toBe("> Could the bank be unhappy about our long decimals?");
});

describe("a prompt that interrupts the agent", () => {
  const REQUEST = "The cart total sum has fractions of a cent, so round it to cents.";
  const interrupted = (prompt) =>
    told((agent) => agent.prompt(REQUEST).say("I will look at it.").shell("true").prompt(prompt), undefined, SUBJECT);

  test("gives way to the request when it is about something else", () => {
    const entry = interrupted("just remove the scratch folder from the commit, we don't need to keep it");
    expect(entry.Prompt).toBe(`> ${REQUEST}`);
    expect(entry.source + entry.Why).not.toContain("scratch");
  });

  test("follows the request when it adds to it", () => {
    const entry = interrupted("there should be only one helper in this shop, and its name is roundToCents");
    expect(entry.Prompt).toContain("only one helper");
    expect(entry.Context).toBe(`> ${REQUEST}`);
  });
});

test("a prompt that was sent again is not its own context", () => {
  const start = "Can you go through all of them, and for the second one fix";
  const entry = told((agent) => agent.prompt(`${start} the cart total sum, since it drifts?`).prompt(`${start} it?`));
  expect(entry.Context).toBeUndefined();
});

test("a pointer to a review does not follow up finished work", () => {
  const entry = told((agent) =>
    agent
      .prompt("The cart total should show on the page, because people miss the sum at the till.")
      .write("../page.js", "show(total);\n")
      .say("Done.")
      .prompt("can you go through the copilot comments on the PR?"),
  );
  expect(entry.source).not.toContain("till");
});
