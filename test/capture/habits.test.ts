// Ways of working with an agent that a record must not be misled by: go-aheads, checklists and talk about the work.
import { describe, expect, test } from "vitest";
import { commitMessageOf } from "../../src/capture/distil/commit-message.ts";
import { kindOf, OF_PROCESS } from "../../src/capture/distil/kind.ts";
import { entriesAt, shop, trailersOf } from "../support/shop.ts";
import { closing, told } from "../support/told.ts";

const ASK = "Round the cart total to cents.";
const SUBJECT = "Round the cart total to cents";

describe("a go-ahead", () => {
  const TASK = "Customers abroad are overcharged, so work through the billing checklist.";
  const afterTask = (answer, prepare = (_box, _agent) => {}) => {
    const { box, agent } = shop();
    agent.prompt(TASK).say("Shall I start?");
    prepare(box, agent);
    agent
      .prompt("ok")
      .say("One moment.")
      .prompt(answer)
      .edit("src/cart.js", "return sum;", "return roundToCents(sum);");
    box.commit("wip");
    return entriesAt(box).find(({ path }) => path === "src/cart.js");
  };

  test.for(["continue", "ok, proceed with phase 2", "1"])("quotes the task that it starts: %s", (answer) => {
    expect(afterTask(answer).Context).toContain(TASK);
  });

  test("does not quote a task whose work is finished", () => {
    const entry = afterTask("commit and continue", (box, agent) => {
      agent.edit("src/config.js", "20", "50");
      box.commit("Page by fifty");
    });
    expect(entry.source).not.toContain("overcharged");
  });

  test("does not bring back the prompt of a skipped commit", () => {
    const entry = afterTask("continue", (box) => {
      box.write("src/config.js", "export const pageSize = 50;\n");
      box.run("git", ["commit", "-qam", "Page by fifty"], { env: { GIT_WHY_SKIP: "1" } });
    });
    expect(entry.source).not.toContain("overcharged");
  });

  test("does not bring back a prompt when prompts are not kept", () => {
    const entry = afterTask("continue", (box) => box.git("config", "why.prompts", "false"));
    expect(entry.source).not.toContain("overcharged");
  });

  test("is not explained by a report of progress", () => {
    const entry = told((agent) => agent.prompt("proceed").say("The cart total agent completed phase 2."));
    expect(entry.source).not.toContain("phase 2");
  });
});

test("ticking the boxes of a plan is titled so, and the work is not passed off as the file's", () => {
  const { box, agent } = shop({ "PLAN.md": "# Billing\n\n- [ ] Round the cart total to cents\n- [ ] Add VAT\n" });
  agent
    .prompt("Work through the first item of the billing plan.")
    .edit("PLAN.md", "- [ ] Round", "- [x] Round")
    .attemptCommit(SUBJECT, "Banks refused a cart total with fractions.");
  box.commit(SUBJECT);
  expect(entriesAt(box)[0]).toMatchObject({
    title: "Check off finished items in PLAN.md",
    Reasoning: "Of the work as a whole: Banks refused a cart total with fractions.",
  });
});

test("a commit's body is not one file's own when a person changed others", () => {
  const { box, agent } = shop();
  const body = "Banks refused any payment with fractions of a cent.";
  agent.prompt(ASK).edit("src/cart.js", "return sum;", "return roundToCents(sum);").attemptCommit(SUBJECT, body);
  box.write("src/bank.js", "export const smallestUnit = 0.01;\n");
  box.commit(SUBJECT);
  expect(entriesAt(box)[0].Reasoning).toBe(`Of the work as a whole: ${body}`);
});

test.for([
  "The cart total edits failed because the file was read much earlier.",
  "The `roundToCents` import for the cart total got removed by the linter.",
  "Maybe the cart total sum is only wrong on Windows.",
  "The alternative would be a `roundToCents` method on the cart total sum.",
  "### Manual verification\n\n- The cart total sum shows whole cents",
  '::code-comment{title="Round the cart total" body="The cart total sum is never rounded."}',
])("Reasoning and Why leave out: %s", (said) => {
  const entry = closing(said, SUBJECT);
  expect([entry.Reasoning, entry.Why]).toEqual([undefined, "round the cart total to cents"]);
});

test("captions of thinking do not crowd out what the agent said", () => {
  const reason = "The cart total drifted because prices were summed without rounding.";
  const entry = told((agent) => {
    agent.prompt(ASK).say(reason);
    for (let count = 0; count < 40; count++) agent.think(`**Refining the cart total rounding, part ${count}**`);
    return agent;
  });
  expect(entry).toMatchObject({ title: SUBJECT, Reasoning: reason });
});

test.for([
  ["Next.js shows the cart total sum unrounded.", "Next.js shows the cart total sum unrounded."],
  ["The cart total now uses `10 ** 2` to round the sum.", "The cart total now uses `10 ** 2` to round the sum."],
  ["Change 2: Rounded the cart total sum with `roundToCents`.", "Rounded the cart total sum with `roundToCents`."],
])("a sentence loses its label and nothing else: %s", ([said, recorded]) => {
  expect(closing(said).source).toContain(`\n${recorded}\n`);
});

test("words in quotation marks reject nothing", () => {
  expect(
    closing('The cart total sum is rounded, and the cart shows "ruled out" for old prices.').Rejected,
  ).toBeUndefined();
});

test("rules for how to work are no constraints of the change", () => {
  const rules = "DO NOT GUESS. Always commit and push to a new branch when you are done. Do not change the price type.";
  expect(told((agent) => agent.prompt(`${ASK} ${rules}`)).Constraints).toBe("- Do not change the price type.");
});

test("markup in a subject is no title and no trailer", () => {
  const { title, What } = told(
    (agent) => agent.prompt(ASK),
    undefined,
    "<task-notification> <task-id>7</task-id> done",
  );
  expect([title, What]).toEqual([SUBJECT, "round the cart total to cents"]);
});

test("a plan's problem is quoted though much background comes first", () => {
  const background = Array.from(
    { length: 6 },
    (_, at) =>
      `Till number ${at} keeps its own list of the items in the cart, with the name and the price of each of them.`,
  );
  const problem = "The cart total is wrong, but only because the sum is never rounded.";
  const plan = `# Round the total\n\n## Context\n\n${background.join(" ")} ${problem}`;
  const entry = told((agent) => agent.prompt("go ahead").call("ExitPlanMode", { plan }));
  expect(entry.Context).toContain(problem);
});

describe("Why", () => {
  const withBody = (body) => {
    const { box, agent } = shop();
    agent.prompt("go on").edit("src/cart.js", "return sum;", "return roundToCents(sum);").attemptCommit(SUBJECT, body);
    box.commit(SUBJECT);
    return /^Why: (.*)$/m.exec(trailersOf(box))?.[1];
  };

  test("is no list of what was built", () => {
    expect(withBody("3 helpers and 12 fixtures.")).toBe("round the cart total to cents");
  });

  test("is no reassurance", () => {
    expect(withBody("The cart total was already in cents, so no new packages needed.")).not.toContain("no new");
  });

  test("is the point of a long sentence, and not its setting", () => {
    const setting =
      "The till adds up the price of every item in the basket before it prints a receipt for the customer";
    expect(withBody(`${setting}, but the cart total was never rounded to cents.`)).toBe(
      "the cart total was never rounded to cents",
    );
  });
});

describe("an agent's commit message", () => {
  const message = (text, subject?) => commitMessageOf({ text, cwd: "/shop" }, subject);
  const two = 'git commit -m "Add VAT" -m "The law asks for it." && git commit -am "Round" -m "Banks ask for it."';

  test("is told by its subject where one command makes several commits", () => {
    expect([message(two, "Round"), message(two)]).toEqual(["Round\n\nBanks ask for it.", ""]);
  });

  test.for([
    [
      "the next commit's here-document",
      `git commit -m "Round" && git commit -m "$(cat <<'EOF'\nPage\n\nOther.\nEOF\n)"`,
      "Round",
    ],
    ["either of two with one subject", 'git commit -m "Round" -m "Other." && git commit -m "Round" -m "Own."', ""],
    [
      "another beside one in a nested shell",
      `git commit -m "Page" -m "Other." && sh -c 'git commit -m Round'`,
      "Round",
    ],
    ["one of a script's", `cat > make.sh <<EOF\n${'git commit -m "step"\n'.repeat(5000)}git commit -m Round\nEOF`, ""],
  ])("is not %s", ([, command, expected]) => {
    expect(message(command, "Round")).toBe(expected);
  });

  test("is not that of an earlier commit with the same subject", () => {
    const { box, agent } = shop();
    agent.prompt("go on").edit("src/cart.js", "return sum;", "return roundToCents(sum);");
    agent.call("Bash", {
      command: 'GIT_WHY_SKIP=1 git commit -m wip -m "Acme complained because the cart total was wrong."',
    });
    box.write("src/config.js", "export const pageSize = 50;\n");
    box.run("git", ["commit", "-qm", "wip", "src/config.js"], { env: { GIT_WHY_SKIP: "1" } });
    box.commit("wip");
    expect(trailersOf(box)).toContain("Agent: claude-code");
    expect(box.git("log", "-p", "-1")).not.toContain("Acme");
  });

  test("may speak of git commit", () => {
    expect(message("git commit -F - <<'EOF'\nRound\n\nA git commit failed.\nEOF")).toBe(
      "Round\n\nA git commit failed.",
    );
  });

  test("keeps a name whole that was wrapped at its dot", () => {
    const body = "The total that the till printed on every receipt came from cartStore.\ntotal() unrounded.";
    expect(message(`git commit -m "Round\n\n${body}"`)).toContain("cartStore.total() unrounded.");
  });
});

test.for([
  ["problem", "The export was slow, but only because every row reloaded the settings."],
  ["purpose", "Cache the settings to avoid a reload for each row, so that large exports stay faster."],
  ["process", "Great, phase 2 is done and pushed, so let me start the next task."],
])("a sentence is known as %s", ([kind, text]) => {
  const likely = Object.entries(kindOf(text)).filter(([, chance]) => chance > OF_PROCESS);
  expect(likely.map(([name]) => name)).toEqual([kind]);
});

test.for([
  [
    "an earlier request that was replaced",
    (agent) => agent.prompt("Hide the cart total cents.").prompt("No, round it."),
  ],
  ["an option in a pasted list", (agent) => agent.prompt("Either:\n- Remove the cart total cents\n- Leave it")],
  [
    "a guess",
    (agent) => agent.prompt("go on").say("The cart total is probably wrong because cents are never rounded."),
  ],
])("Why is not %s", ([, talk]) => {
  expect(told(talk, undefined, SUBJECT).Why).toBe("round the cart total to cents");
});

test("a plan that also loses lines is not said to be checked off", () => {
  const rules = "Refunds take ten days.\nRefunds need a receipt.\n";
  const { box, agent } = shop({ "PLAN.md": `- [ ] Drop the refund rules\n${rules}` });
  agent.prompt("Remove the obsolete refund rules.").write("PLAN.md", "- [x] Drop the refund rules\n");
  box.commit("Remove the obsolete refund rules");
  expect(entriesAt(box)[0].title).toBe("Remove the obsolete refund rules");
});

test("stars in a code span do not hide a secret", () => {
  const entry = told((agent) => agent.prompt(`${ASK} Use \`API_KEY=**Tr0ub4dor9xQ**\` for the bank.`));
  expect(entry.Prompt).toContain("for the bank");
  expect(entry.source).not.toContain("Tr0ub4dor9xQ");
});

test("a subject that a tool cut from the prompt is no title and no trailer", () => {
  const prompt = "hmm, given that the bank checks every invoice, I think the cart total should be in cents";
  const { title, What } = told(
    (agent) => agent.prompt(prompt),
    (agent) => agent.say("Rounded the cart total sum to cents."),
    "Hmm, given that the bank checks every invoice, I think the cart to",
  );
  expect([title, What]).toEqual(["Rounded the cart total sum to cents", "rounded the cart total sum to cents"]);
});

test("numbered source lines from a test run stay out of the prompt", () => {
  const entry = told((agent) => agent.prompt(`${ASK}\n\n6 | Returns true if the cart has no total.\n127 |`));
  expect(entry.Prompt).toBe(`> ${ASK}`);
});

test("an answer about something unnamed is no constraint", () => {
  expect(told((agent) => agent.prompt(`${ASK} Leave it alone otherwise.`)).Constraints).toBeUndefined();
});
