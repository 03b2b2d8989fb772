import { describe, expect, test } from "vitest";
import { answersIn } from "../../src/capture/distil/answers.ts";
import { entriesAt, shop, trailersOf } from "../support/shop.ts";
import { closing, told } from "../support/told.ts";

const ASK = "Round the cart total to cents.";

describe("pasted output is left out of a prompt:", () => {
  test.for([
    ['time=2026-05-04T20:17:25Z level=INFO msg="cart total computed" host=till-7'],
    ["error: checkout: post total: http 500: https://till-7.example.com/cart"],
    ['{"time":"2026-05-04T20:17:25Z","level":"DEBUG","host":"till-7"}'],
    ["[lint:till-7]"],
    ["error: checkout: post total: till-7 is down"],
    ["ann@till-7 shop % npm test"],
  ])("%s", ([log]) => {
    const glued = log.startsWith("[") ? "\n" : " ";
    const entry = told((agent) => agent.prompt(`Round the cart total, it still fails:${glued}${log}\n${log}`));
    expect(entry.Prompt).toBe("> Round the cart total, it still fails:");
  });
});

test("lines that a program tags alike are left out of a prompt", () => {
  const log = "remote: Your push was declined.\nremote:\nremote: Please fix it and try again.";
  expect(told((agent) => agent.prompt(`${ASK}\n${log}`)).Prompt).toBe(`> ${ASK}`);
});

describe("Reasoning", () => {
  test("leaves out the severity in a table", () => {
    const entry = closing(
      "| Issue | Severity | Fix |\n| --- | --- | --- |\n| The cart total sum drifts | Medium | Now goes through `roundToCents` |\n",
    );
    expect(entry.Reasoning).toBe("The cart total sum drifts — Now goes through `roundToCents`.");
  });

  test("does not give one of several options as what was done", () => {
    const entry = closing(
      "There are two options:\n\n1. Use `roundToCents` on the cart total sum, because prices drift.\n2. Leave it.",
    );
    expect(entry.Reasoning ?? "").not.toMatch(/^Use/);
  });

  test("keeps a reason, and drops its pointer into the chat", () => {
    const reason = "The cart total sum was never rounded to cents, so it drifts";
    expect(closing(`${reason} — exactly what #8 flagged.`).Reasoning).toBe(`${reason}.`);
  });

  test("joins a name that was wrapped at its dot", () => {
    const entry = closing("The cart total sum now goes through moneyTools.\nroundToCents(sum), because prices drift.");
    expect(entry.Reasoning).toContain("moneyTools.roundToCents(sum), because");
  });

  test("does not repeat the report of an earlier turn's work", () => {
    const entry = told((agent) =>
      agent
        .prompt("do it")
        .write("../till.js", "print(1);\n")
        .say(
          "The cart total sum now goes through `roundToCents` on the till, because the plain sum was never rounded to cents.",
        )
        .prompt("Let's adjust this to return the sum in the way that the till does"),
    );
    expect(entry.Reasoning).toBeUndefined();
  });

  test("takes a row of the agent's table, without its status", () => {
    const entry = closing(
      "| File | Change | Status |\n| --- | --- | --- |\n| cart.js | Rounds the total once, because prices drift | Done |\n",
    );
    expect(entry.Reasoning).toMatch(/Rounds the total once, because prices drift\.$/);
  });

  test("gives a lead-in its list", () => {
    const entry = closing(
      "The total in cart.js now goes through `roundToCents` because:\n\n- prices are floats\n- banks refuse fractions",
    );
    expect(entry.Reasoning).toContain("because: prices are floats; banks refuse fractions");
  });

  test.for([
    "The rounding of the total in cart.js now looks like:\n\n```js\nroundToCents(sum)\n```",
    "`cart.js`: `return roundToCents(sum)`",
    "`roundToCents` in cart.js — same for totals",
    "I'll use a subagent to round the cart total to cents.",
    "All review comments have been addressed.",
    "Updated the code in cart.js as needed.",
    "Rounding the cart total sum to cents now works end-to-end.",
    "Better to put the cart total rounding in a new change rather than amend.",
  ])("has nothing that cannot be read alone: %s", (reply) => {
    expect(closing(reply).Reasoning).toBeUndefined();
  });

  test("keeps a tick that the program prints", () => {
    const entry = closing('✅ In cart.js the total is rounded to cents, so that it can be shown beside "✓ paid".');
    expect(entry.Reasoning).toBe('In cart.js the total is rounded to cents, so that it can be shown beside "✓ paid".');
  });

  test("marks what was said of the whole work, and not of this file", () => {
    const { box, agent } = shop({ "cart.test.js": "expect(total([])).toBe(0);\n" });
    const cause = "The problem is that the cart total drifts, because prices are summed without rounding.";
    agent
      .prompt(ASK)
      .say(cause)
      .edit("src/cart.js", "return sum;", "return roundToCents(sum);")
      .say("Now let me check the tests.")
      .edit("cart.test.js", "total([])).toBe(0)", "total([{ price: 1.005 }])).toBe(1.01)");
    box.commit("Round the cart total");
    expect(Object.fromEntries(entriesAt(box).map(({ path, Reasoning }) => [path, Reasoning]))).toEqual({
      "src/cart.js": cause,
      "cart.test.js": `Of the work as a whole: ${cause}`,
    });
  });
});

describe("Context", () => {
  test("does not pass a finding off as a proposal", () => {
    const finding = "The cart total is a plain sum and never gets rounded to cents.";
    const entry = told((agent) => agent.prompt("Why do cart totals drift?").say(finding).prompt("fix it"));
    expect(entry.Context).toBe(`> Why do cart totals drift?\n\nNoted: ${finding}`);
  });

  test.for(["Can we rebase our branch onto the cart total work?", "ok, is this all committed and a PR open?"])(
    "leaves out a chore that came before: %s",
    (chore) => {
      const entry = told((agent) =>
        agent.prompt(chore).say("Done. The cart total should still be rounded to cents.").prompt("yes, do that"),
      );
      expect(entry.Context).toBe("Proposed: The cart total should still be rounded to cents.");
    },
  );
});

test("a prompt keeps the option that it speaks of", () => {
  const prompt = "Option 1 doesn't work for refunds.\nRound the cart total to cents instead.";
  expect(told((agent) => agent.prompt(prompt)).Prompt).toContain("Option 1 doesn't work for refunds.");
});

test("a constraint keeps its subject where it forbids", () => {
  const entry = told((agent) => agent.prompt(`${ASK} We should not touch the prices.`));
  expect(entry.Constraints).toBe("- We should not touch the prices.");
});

test.for([
  "Build is clean, and the cart total suite passes without failures.",
  "So that might be why the cart total is wrong.",
  "There is also a missing cart total in the footer.",
])("Why is no aside: %s", (aside) => {
  const entry = told((agent) => agent.prompt(`${aside}\n\n${ASK}`), undefined, "Round the cart total to cents");
  expect(entry.Why).toBe("round the cart total to cents");
});

test("a commit that the agent began and the person finished gets the agent's message", () => {
  const body = "Banks refused any cart total with fractions of a cent.";
  const entry = told(
    (agent) => agent.prompt("go on"),
    (agent) => agent.attemptCommit("Round the cart total", body),
    "Round the cart total",
  );
  expect(entry.Why).toBe("banks refused any cart total with fractions of a cent");
});

test("work that a passing remark breaks into still answers the request", () => {
  const entry = told((agent) => agent.prompt(ASK).queue("no need to look in the vendor folder for anything"));
  expect(entry.Prompt).toBe(`> ${ASK}`);
});

test("Why is not the complaint of a smaller task that shares the commit", () => {
  const { box, agent } = shop();
  agent
    .prompt("The pageSize in config.js is wrong, and paging fails on large shops.")
    .edit("src/config.js", "20", "50")
    .prompt(ASK)
    .edit("src/cart.js", "return sum;", "const cents = Math.round(sum * 100);\n  return cents / 100;");
  box.commit("Round the cart total");
  expect(trailersOf(box)).toContain("Why: round the cart total");
});

test("a subject that only picks an option is not What", () => {
  expect(told((agent) => agent.prompt(ASK), undefined, "Option 3").What).toBe("round the cart total to cents");
});

test("a trailer is not cut within brackets", () => {
  const fault = `The cart total is wrong for every single list of items that looks like [{"price": 1.005, "name": "green tea"}].`;
  const { Why } = told((agent) => agent.prompt(fault), undefined, "Round the cart total");
  expect(Why).toMatch(/^the /);
  expect(Why.split("[").length).toBe(Why.split("]").length);
});

test("a long test command is cut with a mark, and not at the dots of a path", () => {
  const command = `go test ./internal/shop/cart/totals/rounding/... ./internal/shop/checkout/invoices/printing/... -count=1`;
  const entry = told(
    (agent) => agent.prompt(ASK),
    (agent) => agent.call("Bash", { command }),
  );
  expect(entry.Verification).toBe("- `go test ./internal/shop/cart/totals/rounding/... …` — passed");
});

test("a consequence is not given as a purpose", () => {
  const prompt =
    "The sum comes from floats, so this can fail to round the cart total on some tills. Consider roundToCents.";
  expect(told((agent) => agent.prompt(prompt), undefined, "Round the cart total").Why).not.toMatch(/^so /);
});

test("a sentence is not cut between a field and its value", () => {
  const text =
    "The invoice is marked Exact: true, the cart total is never rounded to cents and the bank turns every single one down";
  const lines = answersIn({ text, role: "prompt" }).map((answer) => answer.text);
  expect(lines.length).toBeGreaterThan(0);
  for (const line of lines) expect(line).toContain("Exact: true");
});

test("Why is not the purpose of one item among a commit's changes", () => {
  const body =
    "- Change the helper\n- Return the sum through roundToCents to avoid stale fractions after the nightly cart export";
  const entry = told(
    (agent) => agent.prompt("go on"),
    (agent) => agent.attemptCommit("Round the cart total", body),
    "Round the cart total",
  );
  expect(entry.Why).toBe("round the cart total");
});

test("What has no label before a capital", () => {
  expect(told((agent) => agent.prompt(ASK), undefined, "cart, till: Round the total to cents").What).toBe(
    "round the total to cents",
  );
});

test("a subject that starts with Keep is What and the title", () => {
  const entry = told((agent) => agent.prompt(ASK), undefined, "Keep cart totals in whole cents");
  expect(entry).toMatchObject({ What: "keep cart totals in whole cents", title: "Keep cart totals in whole cents" });
});

test("a Why is never only a condition", () => {
  const text =
    "If the cart holds more than one item with a fraction of a cent, and the shop is set to add its tax, the bank fails the invoice";
  expect(answersIn({ text, role: "prompt" }).filter((answer) => /^If/.test(answer.text))).toEqual([]);
});
