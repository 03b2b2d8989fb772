// A prompt that points at earlier talk, and earlier talk that nothing points at.
import { describe, expect, test } from "vitest";
import { entriesAt, shop } from "../support/shop.ts";
import { told } from "../support/told.ts";

const SUBJECT = "Round the cart total to cents";
const REQUEST = "The cart total sum has fractions of a cent, so round it to cents.";

describe("do the same", () => {
  const FIRST = "Use two decimals on the invoice, because the bank turns down anything longer.";
  const afterInvoice = (...prompts) =>
    told((agent) => {
      agent.prompt(FIRST).write("../invoice.js", "print(twoDecimals(due));\n").say("Done.");
      for (const prompt of prompts.slice(0, -1)) agent.prompt(prompt).write("../till.js", "ring(due);\n").say("Done.");
      return agent.prompt(prompts.at(-1));
    });

  test.for([
    ["now do the same thing in cart.js"],
    ["perhaps cart.js needs a change too"],
    ["same for the till", "and do that for the basket too"],
  ])("has the request that it repeats: %s", (prompts) => {
    expect(afterInvoice(...prompts).Context).toBe(`> ${FIRST}`);
  });

  test.for([
    "Round the total so that it stays the same on every till.",
    "Stripe rounds totals to cents. Do the same in the cart.",
    "do the same as Stripe with the cart total",
    "don't make the same mistake as the till, round it",
  ])("is not any request with those words: %s", (prompt) => {
    const { source, Why } = afterInvoice(prompt);
    expect(source + Why).not.toContain("bank");
  });
});

describe("a plain yes to a list", () => {
  const options = (mark) =>
    `Two options:\n\n1. Store every price as an integer\n2. Round the cart total sum to cents${mark}`;
  const agreed = (reply, answer = "yes") =>
    told((agent) => agent.prompt("Why does the bank turn down some of our invoices?").say(reply).prompt(answer));

  test.for([`${options("")}\n\nI'd suggest option 2. Shall we?`, `${options(" (recommended)")}\n\nShall we?`])(
    "takes the option that was recommended: %j",
    (reply) => {
      const entry = agreed(reply);
      expect(entry.Context).toContain("Proposed: Round the cart total sum to cents");
      expect(entry.Rejected).toContain("Store every price as an integer");
    },
  );

  test.for([
    "Shall we?",
    "I'd suggest option 1 only if you can migrate the database. Shall I go ahead with option 2?",
    "I'd recommend option 1 and 2 together. Shall I do both?",
  ])("turns none down where no one option was recommended: %s", (close) => {
    const { Rejected, title } = agreed(`${options("")}\n\n${close}`);
    expect(Rejected).toBeUndefined();
    expect(title).not.toContain("integer");
  });

  test.for(["?", "--- FAIL: TestTotal (3.40s)\n    till.go:20: started"])(
    "is not a prompt without words: %j",
    (answer) => {
      const { Rejected, title } = agreed(`${options("")}\n\nI'd suggest option 1. Shall we?`, answer);
      expect(Rejected).toBeUndefined();
      expect(title).not.toContain("integer");
    },
  );

  test("a pick among ways of working is no design", () => {
    const ways = "Two options:\n\n1. Use a subagent for each task\n2. Work in a separate session\n\nWhich one?";
    expect(agreed(ways, "1").source).not.toMatch(/subagent|separate session/);
  });
});

describe("a review's findings that the prompt takes up", () => {
  const reviewed = (review) =>
    told((agent) =>
      agent
        .prompt("Review this branch.")
        .say(review)
        .prompt("Go through all the issues of the cart total.")
        .say("I'll round the total sum with `roundToCents`, so that it is in cents."),
    );

  test("give the file its own", () => {
    const items =
      "- `config.js` - The page size could be a setting.\n- `cart.js` - The result of `total` could do with two decimals.";
    expect(reviewed(`## Suggestions\n\n${items}`).Context).toBe(
      "Noted: The result of `total` could do with two decimals.",
    );
  });

  test("are not its praise", () => {
    expect(reviewed("## What is good\n\n- `cart.js` - The total sum is easy to follow.").Context).toBeUndefined();
  });
});

describe("a queued prompt", () => {
  const queued = (prompt, said = "Next comes the helper.") =>
    told((agent) => agent.prompt(REQUEST).say("I will look.").queue(prompt).say(said), undefined, SUBJECT);

  test("that only asks how things are gives way to the request", () => {
    expect(queued("is the cart total shown on the receipt?").Prompt).toBe(`> ${REQUEST}`);
  });

  test.for(["is it possible to round the cart total to cents?", "did you forget to round the cart total?"])(
    "stays when it is a request in the form of a question: %s",
    (prompt) => {
      expect(told((agent) => agent.prompt("Show fifty products on each page.").queue(prompt)).Prompt).toBe(
        `> ${prompt}`,
      );
    },
  );

  test("stays when the agent says that it carries it out", () => {
    const prompt = "could we please have a shared helper?";
    expect(queued(prompt, "I'll add a shared helper and return the total sum through it.").Prompt).toBe(`> ${prompt}`);
  });
});

test("a prompt that was sent twice does not hide the reply that it answers", () => {
  const entry = told(
    (agent) =>
      agent
        .prompt("Why does the bank turn down some of our invoices?")
        .say("Want me to round the cart total to cents?")
        .prompt("yes")
        .prompt("yes please"),
    undefined,
    SUBJECT,
  );
  expect(entry.Context).toContain("Proposed: Round the cart total to cents.");
});

test("a question from turns back, with no word of the work, is left out", () => {
  const entry = told(
    (agent) =>
      agent
        .prompt("something is wrong, why would there be a lock file after every other build?")
        .say("Two builds ran at once.")
        .prompt("what's next")
        .say("The cart total sum has no rounding to cents yet.")
        .prompt("ok, let's continue going through this"),
    undefined,
    SUBJECT,
  );
  expect(entry.source).not.toContain("lock file");
});

test("a description for a pull request is no reason for the next change", () => {
  const entry = told((agent) =>
    agent
      .prompt("can you give me a short pr description?")
      .say("The cart total sum was computed twice on every page, so the shop was slow.")
      .prompt("yes, go on"),
  );
  expect(entry.source + entry.Why).not.toContain("slow");
});

test("a file that only a formatter reached has none of the talk", () => {
  const { box, agent } = shop({ "src/config.js": "export const   pageSize = 20;\n" });
  agent
    .prompt("The page size in the config is too small, since people with large screens scroll too much.")
    .say("Want me to look at the cart first?")
    .prompt("yes")
    .say("The problem is that the cart total is never rounded.")
    .edit("src/cart.js", "return sum;", "return roundToCents(sum);")
    .shell("npx prettier --write .");
  box.write("src/config.js", "export const pageSize = 20;\n");
  box.commit(SUBJECT);
  const config = entriesAt(box).find(({ path }) => path === "src/config.js");
  expect([config.title, config.Context]).toEqual(["Reformat config.js", undefined]);
});

test("the offer in a summary that was asked for is still accepted", () => {
  const entry = told((agent) =>
    agent
      .prompt("Give me a summary of what is wrong in the cart.")
      .say("The bank turns down the invoice. Want me to round the cart total to cents?")
      .prompt("yes"),
  );
  expect(entry.Context).toContain("Proposed: Round the cart total to cents.");
});

test("an unanswered prompt is context for another that only opens like it", () => {
  const opening = "In src/cart.js, in the function total,";
  const first = `${opening} the sum has fractions of a cent and the bank turns down such invoices.`;
  expect(told((agent) => agent.prompt(first).prompt(`${opening} please fix that.`)).Context).toBe(`> ${first}`);
});

test("a new remark in a review does not follow up a question from turns back", () => {
  const entry = told(
    (agent) => {
      agent.prompt("could the cart total sum be shown on the page, since people miss it at the till?").say("It could.");
      for (const chore of ["push it", "open a draft", "any news?"]) agent.prompt(chore).say("Done.");
      return agent.prompt("there's a new bugbot one up").say("The cart total sum is never rounded to cents.");
    },
    undefined,
    SUBJECT,
  );
  expect(entry.Context).toBeUndefined();
});

test("an option that was offered with earlier work is What, once it is picked", () => {
  const { What } = told((agent) =>
    agent
      .prompt("Show the total on the page.")
      .write("../page.js", "show(total);\n")
      .say("For the long decimals:\n\n1. Find another bank\n2. Round the cart total sum to cents\n\nWhich one?")
      .prompt("option 2")
      .say("Now I need to remove the old return of the raw total sum."),
  );
  expect(What).toBe("round the cart total sum to cents");
});
