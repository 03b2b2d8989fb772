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

  test.for([
    "sure, but not now: round the sum instead",
    "Yes it's a bug, but don't use integers. Round the sum.",
    "Yeah, no. Just round the sum.",
    "Do it my way: round the sum",
    "yes, as cents though",
  ])("is not one that the person turns down or changes: %s", (answer) => {
    expect(answered("Want me to store the cart total as an integer?", answer).source).not.toContain("Store the");
  });

  test.for(["yes, the latter", "go with rounding", "Sure, round it"])("is not the first of two after: %s", (answer) => {
    const entry = answered("Want me to store the cart total as an integer, or round the sum to cents?", answer);
    expect(entry.source).not.toContain("Store the");
  });

  test("is not an idea that the agent argues against", () => {
    const reply =
      "We could store the cart total as an integer, but that would break the API. I would round the total sum to cents.";
    expect(answered(`${reply}\n\nWant me to do that?`).Context).toContain("Proposed: I would round the total sum");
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

  test.for(["just round to 2 decimals", "neither, use 2 decimals", "all but 2", "no to 2", "2 is too risky"])(
    "is not any number: %s",
    (answer) => {
      const options = "Two options:\n\n1. Find another bank\n2. Send the cart total by post\n\nWhich one?";
      const entry = told((agent) => agent.prompt(QUESTION).say(options).prompt(answer));
      expect(entry.source + entry.What + entry.Why).not.toMatch(/Proposed: Send|Rejected|^## .*post/im);
      expect(entry.What).not.toContain("post");
    },
  );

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

  test("gives way to the request when it is only a chore", () => {
    const entry = interrupted("just remove the scratch folder from the commit, we don't need to keep it");
    expect(entry.Prompt).toBe(`> ${REQUEST}`);
    expect(entry.source + entry.Why).not.toContain("scratch");
  });

  test.for([
    "The bank rejects our invoices, they have too many decimals.",
    "No wait, I changed my mind, two decimals will be good enough.",
    "Nein, lass das. Runde stattdessen den Betrag auf zwei Nachkommastellen.",
  ])("stays the Prompt when it asks for something else: %s", (prompt) => {
    expect(interrupted(prompt).Prompt).toBe(`> ${prompt}`);
  });

  test("stays the Prompt when it is queued and withdraws the request", () => {
    const correction = "Stop, forget that. Two decimals will be good enough for them.";
    expect(told((agent) => agent.prompt(REQUEST).say("I will look.").queue(correction)).Prompt).toBe(`> ${correction}`);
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

test("all of a list is, for one file, the item about it", () => {
  const items =
    "The remaining ones are:\n\n1. The printers need the new network\n2. The cart total sum needs rounding to cents";
  expect(answered(items, "yeah let's fix the rest").Context).toContain("Proposed: The cart total sum needs rounding");
});

test("a stray question is left out beside the step that is accepted", () => {
  const entry = told(
    (agent) =>
      agent
        .prompt("why are you needing that permission again")
        .say("The sandbox asks for it.")
        .prompt("continue")
        .say("I would round the cart total sum to cents next.")
        .prompt("continue"),
    undefined,
    SUBJECT,
  );
  expect(entry.Context).toBe("Proposed: I would round the cart total sum to cents next.");
});
