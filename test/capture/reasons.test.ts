// Reasoning should say what was wrong, and what this file does about it.
import { describe, expect, test } from "vitest";
import { entriesAt, shop, trailersOf } from "../support/shop.ts";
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

test("a list of ways is not quoted whole", () => {
  const ways = [
    "Store the cart total sum as an integer",
    "Round the cart total sum to cents, because the bank rejects fractions",
  ];
  expect(closing(`I looked at two ways:\n\n- ${ways.join("\n- ")}`).Reasoning).toMatch(
    /^(?!.*integer).*because the bank/,
  );
});

test("a long number does not stall the commit", () => {
  const reply = `The cart total is rounded at ${"1234567890".repeat(8)} cents, because the sum drifts.`;
  expect(closing(reply).Reasoning).toContain("because the sum drifts");
});

test("a secret that shows only once a list is joined to its lead is redacted", () => {
  const items = ["hunter2Xk9vQz7 was sent with the cart total sum", "The cart total sum was never rounded to cents"];
  const { source, Reasoning } = closing(`There are two causes, and a stale password:\n- ${items.join("\n- ")}`);
  expect(Reasoning).toContain("never rounded");
  expect(source).not.toContain("hunter2");
});

test.for([
  "Round the cart total, and log in with password=Xk9vQz7-correct-\nhorse7Battery9 as before.",
  `Round the cart total with the built-\nghp_${"horse7Battery9".repeat(2)}a1B2c3D4 token.`,
])("a secret beside a wrapped hyphen is redacted whole: %j", (prompt) => {
  const { Prompt } = told((agent) => agent.prompt(prompt));
  expect(Prompt).toContain("Round the cart total");
  expect(Prompt).not.toContain("horse7");
});

test("a title is the file's own where the subject names other tasks", () => {
  const { box, agent } = shop();
  agent
    .prompt("Go through the list.")
    .edit("src/config.js", "20", "50")
    .edit("src/cart.js", "return sum;", "return roundToCents(sum);")
    .say("- `cart.js`: Changed the total sum to whole cents\n- `config.js`: Raised the page size");
  box.commit("Show more products; speed up the shop");
  expect(entriesAt(box)[0].title).toBe("Changed the total sum to whole cents");
});

test("a rule for a ticket is no constraint", () => {
  const prompt =
    "Round the cart total, and can you create the issue for the rest? Make sure it's in the billing project.";
  expect(told((agent) => agent.prompt(prompt)).Constraints).toBeUndefined();
});

test("failing tests do not follow up a talk that changed nothing", () => {
  const entry = told((agent) =>
    agent
      .prompt("I wonder: the total sum is wrong in theory, so a test for the cart total feels strange.")
      .say("Agreed.")
      .prompt("the tests are failing"),
  );
  expect(entry.source + entry.Why).not.toContain("strange");
});

test.for([
  "The issue is that if the user buys three items, the cart total sum would still end in a long fraction.",
  "The total was summing prices with long fractions, regardless of whether those prices were ever rounded to cents.",
])("a fault that can be read alone is quoted: %s", (fault) => {
  expect(closing(fault).Reasoning).toBe(fault);
});

test("the plan that the commit is named after explains a later adjustment", () => {
  const plan =
    "Implement the following plan:\n\n# Round the cart total sum to cents\n\n## Context\n\nBanks refuse long fractions.";
  const entry = told(
    (agent) =>
      agent
        .prompt(plan)
        .say("I will start.")
        .prompt("Return the sum through `roundToCents`, because we have that helper already."),
    undefined,
    "Round the cart total sum to cents",
  );
  expect(entry.Context).toContain("Banks refuse long fractions.");
});

test("a bare prompt is taken as this file's paragraph of the commit's body", () => {
  const { box, agent } = shop();
  const body =
    "Raise the page size in the shop config from twenty to fifty.\n\nRound the total sum of the cart to whole cents.";
  agent
    .prompt("/simplify")
    .edit("src/config.js", "20", "50")
    .edit("src/cart.js", "return sum;", "return roundToCents(sum);")
    .attemptCommit("Simplify after review", body);
  box.commit("Simplify after review");
  expect(entriesAt(box)[0].Context).toBe("Taken as: Round the total sum of the cart to whole cents.");
});

test("the subject in hand wins over one that the agent tried for a part of the work", () => {
  const { box, agent } = shop();
  agent.prompt("Go on.").edit("src/cart.js", "return sum;", "return roundToCents(sum);");
  agent.assistant({
    type: "tool_use",
    id: "toolu_1",
    name: "Bash",
    input: { command: 'git commit -m "Fix the ignore file"' },
  });
  box.commit("Fix the ignore file and round the cart total to whole cents");
  expect(trailersOf(box)).toContain("What: fix the ignore file and round the cart total to whole cents");
});

test("a sentence about another staged file is not this file's own", () => {
  const { box, agent } = shop({ "deps.lock": "money 1\n" });
  agent
    .prompt("Move to the next release of the money library.")
    .edit("src/cart.js", "return sum;", "return roundToCents(sum);")
    .say("Updated to the release with `roundToCents` for the total sum in deps.lock.");
  box.write("deps.lock", "money 2\n");
  box.commit("Move to the next release of the money library");
  expect(entriesAt(box)[0].Reasoning ?? "").not.toMatch(/^Updated/);
});

test("in a commit of one file, what the turn said of its other files is of the work as a whole", () => {
  const { box, agent } = shop({ "README.md": "# Shop\n" });
  agent
    .prompt("Round the total, and make a commit of each part.")
    .say("I am wiring the rounding of totals to cents into the checkout, because banks refuse fractions.")
    .shell("true")
    .say("First the code.")
    .edit("src/cart.js", "return sum;", "return roundToCents(sum);")
    .say("Done with that.")
    .edit("README.md", "# Shop\n", "# Shop\n\nTotals are rounded to cents at the checkout, as banks want.\n");
  box.git("commit", "-qm", "Document the rounding of totals", "README.md");
  expect(entriesAt(box)[0].Reasoning).toMatch(/^Of the work as a whole: Wiring/);
});

test("a pasted finding's own title says more than a subject about the review", () => {
  const finding =
    "Cart total sum is never rounded to cents\n\nThe total returns the raw sum, so invoices show 0.30004.";
  expect(told((agent) => agent.prompt(finding), undefined, "Address the second review").title).toBe(
    "Cart total sum is never rounded to cents",
  );
});

describe("Why", () => {
  const SUBJECT = "Round the cart total to cents";

  test("is what the commit's body says that the change is for", () => {
    const { Why } = told(
      (agent) => agent.prompt("go on"),
      (agent) => agent.attemptCommit(SUBJECT, "This lets the bank accept the cart total on invoices."),
      SUBJECT,
    );
    expect(Why).toBe("to let the bank accept the cart total on invoices");
  });

  test("is the fault that the agent found before it began", () => {
    const fault = "The `total` function returns `sum` but doesn't round to whole cents.";
    const { Why } = told(
      (agent) => agent.prompt("look at the linter's notes").say(fault),
      undefined,
      "Tidy the shop up",
    );
    expect(Why).toBe("the total function returns sum but doesn't round to whole cents");
  });

  test("is no bare fact about the means", () => {
    const { Why } = told(
      (agent) => agent.prompt("go on"),
      (agent) => agent.attemptCommit(SUBJECT, "The cart helper takes a total and gives whole cents."),
      SUBJECT,
    );
    expect(Why).toBe("round the cart total to cents");
  });
});

test.for([
  "There are some failing tests.",
  "I found the total() function.",
  "Fix the cart total sum in the same way.",
  'cart.total(sum, "round the total to cents")}',
  "I'll add one small test so the cart total sum stays in cents.",
])("is no reasoning for the code: %s", (said) => {
  expect(told((agent) => agent.prompt("Round the cart total to cents.").say(said)).Reasoning).toBeUndefined();
});

test("a reviewer's comment number is left off its finding", () => {
  const fault = "The cart total sum is never rounded to cents.";
  const entry = told((agent) =>
    agent.prompt("Work through the open remarks now.").say(`Copilot #2785477238 - ${fault}`),
  );
  expect(entry.Reasoning).toBe(fault);
});

test("many comment numbers in a row do not stall the commit", () => {
  const numbers = Array.from({ length: 30 }, (_, at) => `#${2785477238 + at}`).join(" ");
  expect(closing(`Resolved ${numbers} by rounding the cart total sum to cents.`).path).toBe("src/cart.js");
});

test.for([
  [
    "asked",
    "Round the cart total to cents. We return the raw sum. This prevents the bank from accepting the cart total.",
  ],
  ["closing", "Rounded the cart total to cents. This allows the cart total to be off by half a cent."],
  ["body", "The cart total was the raw sum. This prevents the bank from accepting the cart total."],
  ["body", "This avoids fractions of a cent in the cart total and keeps the invoice valid."],
])("a fault, a caveat or two verbs are not turned into a purpose: %s, %s", ([place, text]) => {
  const subject = "Round the cart total to cents";
  const { Why } = told(
    (agent) => agent.prompt(place === "asked" ? text : "go on"),
    (agent) =>
      place === "body" ? agent.attemptCommit(subject, text) : agent.say(place === "closing" ? text : "Done."),
    subject,
  );
  expect(Why).not.toMatch(/^to /);
});

test("a document does not take the reason for a test", () => {
  const { box, agent } = shop({ "README.md": "# Shop\n" });
  agent
    .prompt("go on")
    .say("I'll add one small test so the cart total stays in whole cents.")
    .edit("README.md", "# Shop", "# Shop\n\nThe cart total is given in whole cents.");
  box.commit("Describe the cart total");
  expect(entriesAt(box)[0].Reasoning).toBeUndefined();
});

test("that a test is failing is no title", () => {
  const { title } = told(
    (agent) => agent.prompt("The cart total sum test is failing\n\nIt gets 0.30004."),
    undefined,
    "Address the second review",
  );
  expect(title).not.toContain("failing");
});
