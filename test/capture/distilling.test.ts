import { describe, expect, test } from "vitest";
import { entriesAt, shop } from "../support/shop.ts";
import { told } from "../support/told.ts";

describe("a prompt that says little gets", () => {
  test("the request and the option that it answers, with the others as rejected", () => {
    const entry = told((agent) =>
      agent
        .prompt("Invoices fail whenever a total has fractions of a cent. What are our options?")
        .say("Two options:\n\n1. Store every price as an integer.\n2. Round the total to cents once, at the end.")
        .prompt("yes, do the second")
        .say("Let me read the file.")
        .say("Rounding in `roundToCents` happens once, because rounding each item would compound the error."),
    );
    expect(entry).toMatchObject({
      title: "Round the total to cents once, at the end",
      Context:
        "> Invoices fail whenever a total has fractions of a cent. What are our options?\n\nProposed: Round the total to cents once, at the end.",
      Reasoning: "Rounding in `roundToCents` happens once, because rounding each item would compound the error.",
      Rejected: "- Store every price as an integer.",
      Why: "invoices fail whenever a total has fractions of a cent",
    });
  });

  test("the plan that it starts", () => {
    const plan =
      "# Round cart totals\n\n## Context\n\nTotals currently drift by a cent on large carts.\n\n## Steps\n\n1. Edit the cart.";
    const entry = told((agent) => agent.prompt(`Implement the following plan:\n\n${plan}`));
    expect(entry).toMatchObject({ title: "Round cart totals", Why: "totals currently drift by a cent on large carts" });
  });

  test("what the agent took it to mean, where nothing came before", () => {
    const entry = told((agent) => agent.prompt("continue").say("I'm adding cent rounding to the cart total next."));
    expect(entry.Context).toBe("Taken as: Adding cent rounding to the cart total next.");
  });
});

test("injected text, pasted logs, code and narration are left out", () => {
  const log = "--- FAIL: TestTotal (0.00s)\ncart_test.go:12: got 1.005\nCaptured state before prompt";
  const entry = told(
    (agent) =>
      agent
        .prompt(
          `<system-reminder>Be brief.</system-reminder>Fix the drifting cart total:\n${log}\n\nDo not change the prices.`,
        )
        .say(
          "Perfect! Now let me check the tests.\n\n```js\nconst pasted = 1;\n```\n\nThe issue is that `total` never rounds its sum.",
        ),
    (agent) =>
      agent
        .call("Bash", { command: "npm test" }, true)
        .call("Bash", { command: "npx vitest run" })
        .say("All tests pass."),
  );
  expect(entry).toMatchObject({
    Prompt: "> Fix the drifting cart total: […]\n> Do not change the prices.",
    Reasoning: "The issue is that `total` never rounds its sum.",
    Constraints: "- Do not change the prices.",
    Verification: "- `npm test` — failed\n- `vitest run` — passed",
  });
});

test("each file gets the reasons that are about it", () => {
  const { box, agent } = shop();
  agent
    .prompt("Round the total and show more products on each page.")
    .say("In cart.js the sum needs rounding, because floating point prices drift.")
    .edit("src/cart.js", "return sum;", "return Math.round(sum);")
    .say("I raise pageSize in config.js rather than adding a second setting, so that old links keep working.")
    .edit("src/config.js", "20", "50");
  box.commit("Both");
  expect(entriesAt(box).map(({ Reasoning, Rejected }) => [Reasoning.match(/\w+\.js/g), Rejected])).toEqual([
    [["cart.js"], undefined],
    [["config.js"], "- Adding a second setting."],
  ]);
});

test("Why is not an obstacle met on the way", () => {
  const entry = told(
    (agent) => agent.prompt("Add cent rounding to the cart total, so that invoices always add up."),
    (agent) =>
      agent
        .say("The build broke because a helper import was missing from the harness.")
        .edit("src/cart.js", "export", 'import "./cents.js";\nexport'),
  );
  expect([entry.What, entry.Why]).toEqual(["add cent rounding to the cart total", "so that invoices always add up"]);
});

test("a long prompt is cut at the end of a sentence", () => {
  const entry = told((agent) =>
    agent.prompt(`Round the cart total. ${"The shop has sold tea for many years in many towns. ".repeat(60)}`),
  );
  expect(entry.Prompt.length).toBeLessThan(500);
  expect(entry.Prompt).toMatch(/^> Round the cart total\..*\.$/s);
});

test("a formatter's change takes no reasons from the rest of its turn", () => {
  const { box, agent } = shop();
  agent
    .prompt("Fix the flaky checkout test.")
    .say("The test fails because the clock is not frozen.")
    .call("Bash", { command: "npx prettier --write ." });
  box.commit("Format", { "src/config.js": "export const pageSize=20\n" });
  expect(entriesAt(box).map(({ title, Reasoning }) => [title, Reasoning])).toEqual([["Reformat config.js", undefined]]);
});

test.for([
  ["I'm currently getting this error whenever the cart total is wrong.", /\bI\b/],
  ["Now do the same thing in the cart total, too.", /same thing/],
  ["I got this feedback on my branch: the cart total is never rounded.", /feedback/],
])("no trailer leans on the conversation: %s", ([prompt, leaning]) => {
  const entry = told((agent) => agent.prompt(prompt), undefined, "Round the cart total to cents");
  expect(entry.What).toBe("round the cart total to cents");
  expect(entry.Why).not.toMatch(leaning);
});

test("a cause in code that the file does not have is not given as its reason", () => {
  const entry = told((agent) =>
    agent
      .prompt("Fix the two things that the linter complains of.")
      .say("The problem is that `closeSocket` never returns. The sum needs `roundToCents`, because prices drift."),
  );
  expect(entry.Reasoning).toBe("The sum needs `roundToCents`, because prices drift.");
});

test("a client's notice within copied screen output is left out", () => {
  const entry = told((agent) =>
    agent.prompt("Round the total in this list of ours:\n- [new] This session is being continued from a previous one"),
  );
  expect(entry.Prompt).toBe("> Round the total in this list of ours:");
});

test("a pasted shell prompt, with its user and host, is left out", () => {
  const entry = told((agent) =>
    agent.prompt("Round the total, as this prints junk:\nkim@kims-laptop shop % node total"),
  );
  expect(entry.source + entry.Why).not.toContain("kims-laptop");
});

test("a count in a prompt does not pick the option of that number", () => {
  const entry = told((agent) =>
    agent
      .prompt("Review the cart.")
      .say("1. The total is not rounded to cents.\n2. Names are joined without any sorting.")
      .prompt("fix the 2 faults"),
  );
  expect(entry.source).not.toContain("Names are joined");
});

test("a number picks from the last list of the reply", () => {
  const findings = "1. Prices are floats all over.\n2. Invoices are never checked.";
  const options = "1. Store every price as an integer.\n2. Round the total to cents once.";
  const entry = told((agent) =>
    agent.prompt("Why do totals drift?").say(`${findings}\n\nOptions:\n\n${options}`).prompt("option 2"),
  );
  expect(entry.Context).toContain("Proposed: Round the total to cents once.");
  expect(entry.Rejected).toBe("- Store every price as an integer.");
});

test("a reason that is too long keeps what follows its 'but'", () => {
  const reason =
    "The problem is that the cart total was being summed correctly over every single item and shipping line of the order but was never rounded to cents.";
  const entry = told((agent) => agent.prompt("Round the cart total to cents.").say(reason));
  expect(entry.Why).toMatch(/^the cart total .*… but was never rounded to cents$/);
});

describe("a prompt of one line", () => {
  test.for(["Option A", "Change the default to options = { cents: 2 };", "let's try 2="])(
    "is kept whole: %s",
    (prompt) => {
      expect(told((agent) => agent.prompt(prompt)).Prompt).toBe(`> ${prompt}`);
    },
  );

  test("that asks for something new takes nothing from the turn before", () => {
    const entry = told((agent) =>
      agent
        .prompt("Add paging to cart.js, because the orders page crashes on large accounts.")
        .edit("src/config.js", "20", "50")
        .shell("git commit -qam Paging")
        .prompt("Add cent rounding"),
    );
    expect(JSON.stringify(entry)).not.toContain("crashes");
  });

  test("that asks for two things is summed up by the one that is committed", () => {
    const prompt = "Add a tax helper so invoices show the VAT. Also make the sum round to cents.";
    const { title, What, Why } = told((agent) => agent.prompt(prompt));
    expect([title, What, Why].join()).not.toMatch(/tax|VAT/);
  });
});

test("Why keeps a symptom together with its cause", () => {
  const said = "The total drifted because floating point prices were summed without rounding.";
  expect(told((agent) => agent.prompt("Round the cart total to whole cents.").say(said)).Why).toBe(
    "the total drifted because floating point prices were summed without rounding",
  );
});

test("a complaint that ends in a plea is the Why, and the log after it is left out", () => {
  const prompt = "The total shows errors of a cent, can you take a look?\nRunning [./bin/check] in [./shop] ...";
  expect(told((agent) => agent.prompt(prompt))).toMatchObject({
    Prompt: "> The total shows errors of a cent, can you take a look?",
    Why: "the total shows errors of a cent",
  });
});

test("a turn that only adjusts the work gets the request that began it, and no reason given for another file", () => {
  const { box, agent } = shop({ "cart.test.js": "expect(total([])).toBe(0);\n" });
  agent
    .prompt("Invoices drift by a cent, so the cart total needs rounding to cents.")
    .edit("src/config.js", "pageSize = 20", "centsPerUnit = 100")
    .prompt("Could we call the helper from a money module?")
    .say("I fixed the paging offset instead of assuming a first page.")
    .edit("cart.test.js", "total([])", "roundToCents(total([]))")
    .edit("src/cart.js", "return sum;", "return money.roundToCents(sum);")
    .say("Updated the tests to use `roundToCents`. The total now goes through `roundToCents`.");
  box.commit("wip");
  expect(entriesAt(box).find(({ path }) => path === "src/cart.js")).toMatchObject({
    Context: "> Invoices drift by a cent, so the cart total needs rounding to cents.",
    Reasoning: "The total now goes through `roundToCents`.",
  });
});

test("a reason in the words of the chosen option is kept, and Why is still the complaint", () => {
  const reason = "The total needs rounding to cents once, because rounding each item would compound the error.";
  const entry = told((agent) =>
    agent
      .prompt("Invoices fail whenever the bank checks them. What are our options?")
      .say("Two options:\n\n1. Store every price as an integer.\n2. Round the total to cents once.")
      .prompt("the second")
      .say(reason),
  );
  expect(entry).toMatchObject({ Reasoning: reason, Why: "invoices fail whenever the bank checks them" });
});

test.for([
  ["Klarna totals are wrong by a cent.", "Klarna totals are wrong by a cent"],
  ["Large totals are wrong by a cent.", "large totals are wrong by a cent"],
])("a trailer keeps the capital of a name, and only of a name: %s", ([prompt, why]) => {
  const said = "I round the sum before it goes to Klarna, for large carts too.";
  expect(told((agent) => agent.prompt(prompt).say(said), undefined, "Round the totals to a cent").Why).toBe(why);
});

test("a prompt that starts with 'ok' is not taken for a test log", () => {
  const entry = told((agent) => agent.prompt("ok let's round the total\nok  \tshop/cart\t0.01s"));
  expect(entry.Prompt).toBe("> ok let's round the total");
});
