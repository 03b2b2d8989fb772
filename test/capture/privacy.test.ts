import { readdirSync, readFileSync, statSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { expectValid } from "../support/schemas.ts";
import { entriesAt, QAC, recordedPaths, shop, shopWithEdit, statusOf, trailersOf } from "../support/shop.ts";

const TOKEN = `ghp_${"Zq8Lm3Xw".repeat(4)}K2p9`;
const fifty = (agent, prompt: string) => agent.prompt(prompt).edit("src/config.js", "20", "50");

/** All that a push would publish, and all that git-why left under .git. */
function everything(box) {
  const cache = readdirSync(box.path(".git"), { recursive: true }).filter((name) => /why/.test(name));
  const files = cache.map((name) => box.path(`.git/${name}`)).filter((file) => statSync(file).isFile());
  return (
    box.git("cat-file", "--batch-all-objects", "--batch") + files.map((file) => readFileSync(file, "latin1")).join()
  );
}

describe("redaction covers", () => {
  test("every section, the title, the trailers and the transcript, before anything is cut", () => {
    const { box, agent } = shop({ ".why/config": "[why]\ntranscripts = true\n" });
    const coloured = `${TOKEN.slice(0, 9)}\x1b[1m${TOKEN.slice(9)}`;
    agent
      .prompt(
        `Raise the page size because paging ${"very ".repeat(9)}often fails with ${coloured} in ${box.home}/notes.`,
      )
      .say(`The problem is that pageSize breaks ${TOKEN} in ${box.root}/src/config.js.`)
      .edit("src/config.js", "20", "50")
      .call("Bash", { command: `npm test -- --token ${TOKEN}` });
    box.commit("Fifty");
    expect(entriesAt(box)).toMatchObject([
      { Reasoning: "The problem is that pageSize breaks [redacted] in src/config.js." },
    ]);
    expect(entriesAt(box)[0].Prompt).toContain("[redacted] in ~/notes");
    for (const secret of ["ghp_Z", "K2p9", box.home, box.root]) expect(box.git("log", "-p")).not.toContain(secret);
  });

  test("the team's and the user's patterns, and a person's own reason", () => {
    const { box } = shop({ ".why/config": '[why]\n\tredact = "ACME-\\\\d+"\n' });
    box.git("config", "why.redact", "(?i)bluebird");
    box.write("src/config.js", "export const pageSize = 50;\n");
    box.git("add", "-A");
    box.git("why", "capture", "-m", `ACME-4471 wants Bluebird to use ${TOKEN}`);
    box.git("commit", "-qm", "Fifty");
    expect(entriesAt(box)).toMatchObject([
      { Reasoning: "[redacted] wants [redacted] to use [redacted]", evidence: "stated", tool: "human" },
    ]);
    expect(trailersOf(box)).toBe("");
  });

  test("the values of ignored .env files, but not ordinary words or tracked files", () => {
    const { box, agent } = shop({ ".gitignore": ".env\n.env.local\n", ".env.test": "SHOP_NAME=corner-shop-42\n" });
    box.write(".env", 'NODE_ENV=development\nexport DB_PASS="plum tree"\nCACHE=redis://kim:s3same-seed@cache:1\n');
    box.write("apps/api/.env.local", Buffer.from("\ufeffPARTNER=north-wind-traders\r\n", "utf16le"));
    fifty(
      agent,
      "Page by fifty in development for corner-shop-42, with plum tree, s3same-seed and north-wind-traders.",
    );
    box.commit("Fifty");
    expect(entriesAt(box)[0].Prompt).toBe(
      "> Page by fifty in development for corner-shop-42, with [redacted], [redacted] and [redacted].",
    );
  });
});

test("why.prompts = false stores none of the person's words, even where the agent repeats them", () => {
  const { box, agent } = shop({ ".why/config": "[why]\nprompts = false\ntranscripts = true\n" });
  const wish = "make the wretched catalogue show fifty things";
  agent
    .prompt(`Please ${wish}.`)
    .say(`I will ${wish}.`)
    .say("A larger pageSize halves the requests, because most visitors scroll.");
  // Large enough to be cached.
  for (let read = 0; read < 9; read++) agent.call("Read", { file_path: "x".repeat(1 << 20) });
  agent.edit("src/config.js", "20", "50");
  box.git("why", "init");
  box.commit("Fifty");
  expect(entriesAt(box)).toMatchObject([{ Reasoning: expect.stringContaining("halves the requests") }]);
  expect(trailersOf(box)).toMatch(QAC);
  expect(everything(box)).not.toContain("wretched");
});

test.for([
  ["an earlier request", (agent, words) => agent.prompt(words).say("I can raise pageSize.").prompt("yes")],
  ["an option in their words", (agent, words) => agent.prompt(words).say(`1. ${words}\n2. Page lazily.`).prompt("1")],
  [
    "one that they declined",
    (agent, words) => agent.prompt(words).say(`Options:\n\n1. ${words}\n2. Raise pageSize.`).prompt("2"),
  ],
  ["a plan that they pasted", (agent, words) => agent.prompt(`Implement the following plan:\n\n# Paging\n\n${words}`)],
  [
    "a list's lead-in",
    (agent, words) => agent.prompt(words).say(`${words.slice(0, -1)}:\n\n- raises pageSize in config.js`),
  ],
])("why.prompts = false leaves out the person's words in %s", ([, talk]) => {
  const { box, agent } = shop({ ".why/config": "[why]\nprompts = false\n" });
  talk(agent, "The wretched pageSize in config.js is too small.").edit("src/config.js", "20", "50");
  box.commit("wip");
  expect(entriesAt(box)).toHaveLength(1);
  expect(everything(box)).not.toContain("wretched");
});

test.for([
  [
    "a plan of short lines",
    "Implement the following plan:\n\n# Appease wretched\n\n- Raise wretched pageSize",
    "Done.",
  ],
  [
    "words around a redacted one",
    "Raise the wretched Bluebird page size now.",
    "I will raise the wretched Bluebird page size now.",
  ],
  ["Chinese", "请给那个wretched老是卡死的列表加大每页数量。", "我会给那个老是卡死的列表加大每页数量，wretched。"],
])("why.prompts = false keeps %s out of entries and transcripts", ([, prompt, reply]) => {
  const { box, agent } = shop({ ".why/config": "[why]\nprompts = false\ntranscripts = true\nredact = Bluebird\n" });
  agent.prompt(prompt).say(reply).edit("src/config.js", "20", "50");
  box.commit("wip");
  expect(entriesAt(box)).toHaveLength(1);
  expect(everything(box)).not.toContain("wretched");
});

test.for([
  ["bold marks after its label", "Raise the page size on staging. **Password:** Tr0ub4dor-x9Qz", "Tr0ub4dor"],
  ["bold marks within it", "Raise the page size for Project **Wretched** today.", "Wretched"],
])("a secret is redacted through %s", ([, prompt, secret]) => {
  const { box, agent } = shop({ ".why/config": "[why]\ntranscripts = true\nredact = Project W.etched\n" });
  fifty(agent, prompt);
  box.commit("wip");
  expect(entriesAt(box)[0].Prompt).toContain("[redacted]");
  expect(everything(box)).not.toContain(secret);
});

test("tool output, file contents and ignored files are never stored", () => {
  const { box, agent } = shop({
    ".gitignore": "notes.txt\n",
    ".whyignore": "private/\n!dist/keep.js\n",
    ".why/config": "[why]\ntranscripts = true\n",
  });
  agent.prompt("Write my salary notes.").write("private/pay.js", "export const salaryOfKim = 1;\n");
  agent
    .prompt("Build it all.")
    .say("Here it is:\n\n```js\nconst contentsOfFile = 1;\n```")
    .write("notes.txt", "ignored words here\n");
  for (const file of ["package-lock.json", "dist/app.js", "dist/keep.js"])
    agent.write(file, `generated text for ${file}\n`);
  agent.write("src/api.go", "// Code generated by protoc. DO NOT EDIT.\npackage api\n");
  box.commit("Build");
  expect(recordedPaths(box)).toEqual(["dist/keep.js"]);
  expect(box.git("log", "-p", "--", ".why")).not.toMatch(/salary|contentsOfFile|ignored words/);
});

describe("forget", () => {
  test("removes the entry, says that history holds it, and nothing brings it back", () => {
    const { box, agent } = shopWithEdit();
    agent.edit("src/config.js", "20", "50");
    const commit = box.commit("Round");
    const [cart, config] = entriesAt(box);
    const said = box.git("why", "forget", cart.id.slice(0, 6));
    expect(said).toContain(`History still holds it, from commit ${commit.slice(0, 8)}`);
    expect(said).toContain(`git why forget --turn ${config.id}`);
    box.git("commit", "-qm", "Forget");
    expect(recordedPaths(box)).toEqual(["src/config.js"]);
    expect(statusOf(box)).toBe("");
    expect(box.whyJson("backfill").commits).toEqual([]);
    // As a merge with an older branch would.
    box.write(".why/src/cart.js.md", `${cart.source}\n`);
    expect(box.whyJson("show", "src/cart.js").entries).toEqual([]);
    expect(box.whyJson("show", commit).entries).toHaveLength(1);
    expect(box.why("forget", "ffff0000")).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("no entry 'ffff0000'"),
    });
  });

  test("the next capture drops a forgotten entry that came back, however its spaces were saved", () => {
    const { box, agent } = shopWithEdit();
    box.commit("Round");
    const [cart] = entriesAt(box);
    box.git("why", "forget", cart.id);
    box.git("commit", "-qm", "Forget");
    box.write(".why/src/cart.js.md", `${cart.source.replace("why:entry id", "why:entry\u00a0id")}\n`);
    box.git("add", "-A");
    box.git("commit", "-qm", "Merge an older branch", "--no-verify");
    agent.edit("src/cart.js", "export function", "// Totals are in whole cents.\nexport function");
    box.commit("Say what totals are");
    expect(box.read(".why/src/cart.js.md")).toContain("why:entry");
    expect(box.read(".why/src/cart.js.md")).not.toContain(cart.id);
  });

  test("--turn takes the prompt out of every file and the transcript, for good", () => {
    const { box, agent } = shopWithEdit({ ".why/config": "[why]\ntranscripts = true\n" });
    agent.edit("src/config.js", "20", "50");
    box.commit("Round");
    expect(expectValid("forget", box.whyJson("forget", "--turn", entriesAt(box)[0].id)).forgotten).toHaveLength(2);
    agent.prompt("Name the currency too.").write("src/currency.js", "export const currency = 'EUR';\n");
    box.commit("Currency");
    expect(box.run("git", ["grep", "-il", "whole cents"]).stdout).toBe("");
    expect(recordedPaths(box)).toEqual(["src/currency.js"]);
  });
});

describe("transcripts", () => {
  const stored = (box) =>
    box
      .git("ls-files", ".why/_sessions")
      .split("\n")
      .filter(Boolean)
      .map((file) => box.read(file))
      .join("\n");

  test("are off unless asked for", () => {
    const { box } = shopWithEdit();
    box.commit("Round");
    expect(stored(box)).toBe("");
  });

  test("grow across commits and branches with each message once, and entries lead to them", () => {
    const { box, agent } = shop({ ".why/config": "[why]\ntranscripts = true\n" });
    box.write(".git/info/attributes", "* !merge\n");
    agent.prompt("What does the cart do?").say("It sums the prices.");
    box.git("checkout", "-qb", "one");
    agent
      .prompt("Round the total.")
      .say("Rounding once.")
      .edit("src/cart.js", "return sum;", "return Math.round(sum);");
    agent.call("Bash", { command: "git commit -am Round" });
    box.commit("Round");
    agent.say("That is committed.");
    box.git("checkout", "-q", "main");
    fifty(agent, "Page by fifty.");
    box.commit("Fifty");
    box.git("merge", "-q", "--no-edit", "one");
    agent.prompt("Name the currency.").write("src/currency.js", "export const currency = 'EUR';\n");
    box.commit("Currency");
    expect(stored(box).match(/^[^#\n].*/gm)).toEqual([
      "> What does the cart do?",
      "It sums the prices.",
      "> Round the total.",
      "Rounding once.",
      "That is committed.",
      "> Page by fifty.",
      "> Name the currency.",
    ]);
    expect(entriesAt(box)[0].transcript).toBe(`.why/_sessions/claude-code-${agent.id}`);
    expect(box.whyJson("trace", agent.id).turns[0]).toMatchObject({ prompt: "What does the cart do?", files: [] });
  });
});
