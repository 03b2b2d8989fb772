// Choices to keep things out, in the places where they could be lost.
import { join } from "node:path";
import { expect, test } from "vitest";
import { Claude } from "../support/claude.ts";
import { projectRoot } from "../support/sandbox.ts";
import { entriesAt, secondEdit, shop, shopWithEdit } from "../support/shop.ts";

const published = (box) => box.git("log", "-1", "--patch");

test("the team's settings and .whyignore hold in a sparse checkout", () => {
  const { box, agent } = shop({ ".why/config": "[why]\nprompts = false\n", ".whyignore": "src/config.js\n" });
  box.git("sparse-checkout", "set", "--no-cone", "/src/");
  agent
    .prompt("Round the total before Zebra notices.")
    .edit("src/cart.js", "return sum;", "return Math.round(sum);")
    .edit("src/config.js", "pageSize = 20", "pageLength = 50");
  box.git("commit", "-qam", "Round");
  expect(entriesAt(box)).toMatchObject([{ path: "src/cart.js" }]);
  expect(published(box)).not.toContain("Zebra");
});

test("the turn behind a skipped commit is not published by the next one", () => {
  const { box, agent } = shop({ ".why/config": "[why]\ntranscripts = true\n" });
  agent
    .prompt("Round the sum in the cart total, because Zebra threatens to leave.")
    .edit("src/cart.js", "return sum;", "return round(sum);");
  box.run("git", ["commit", "-qam", "Round"], { env: { GIT_WHY_SKIP: "1" } });
  agent.at(Date.now()).prompt("no, up").edit("src/cart.js", "round(sum)", "ceiling(sum)");
  box.commit("Up");
  expect(entriesAt(box)).toMatchObject([{ Prompt: "> no, up" }]);
  expect(published(box)).not.toMatch(/zebra/i);
});

test.for([
  ["nothing", "", {}, true],
  ["why.prompts = false", "[why]\nprompts = false\n", {}, false],
  ["a skipped commit", "", { GIT_WHY_SKIP: "1" }, false],
])("the request that began a discussion, when %s keeps it out", ([, config, env, isQuoted]) => {
  const { box, agent } = shop({ ".why/config": config });
  agent
    .prompt("Zebra threatens to leave unless every cart total that we send is rounded to whole cents.")
    .say("I see.");
  box.run("git", ["commit", "-q", "--allow-empty", "-m", "Start"], { env });
  agent.at(Date.now()).prompt("ok, go ahead").edit("src/cart.js", "return sum;", "return round(sum);");
  box.commit("Round the cart total to cents");
  expect(entriesAt(box)).toHaveLength(1);
  expect(/zebra/i.test(published(box))).toBe(isQuoted);
});

test.for([
  [".why/config", "[why]\nprompt = false\n", "unknown key why.prompt"],
  [".whyignore", Buffer.concat([Buffer.from("docs/\n"), Buffer.from("src/\r\n", "utf16le")]), "mixes UTF-8 and UTF-16"],
])("a slip in %s stops recording, and is named", ([file, content, message]) => {
  const { box } = shopWithEdit({ [file]: content });
  expect(box.run("git", ["commit", "-qam", "Round"])).toMatchObject({
    status: 0,
    stderr: expect.stringContaining(message),
  });
  expect(entriesAt(box)).toEqual([]);
});

test("ignoring .why/ later stops new records", () => {
  const { box, agent } = shopWithEdit();
  box.commit("Round", {});
  box.write(".gitignore", ".why/\n");
  secondEdit(agent);
  expect(box.run("git", ["commit", "-qam", "Fifty"]).stderr).toContain("git is set to ignore .why/");
  expect(entriesAt(box)).toHaveLength(1);
});

test("every reading of the main checkout's .env files is redacted in a linked worktree", () => {
  const { box } = shop({ ".gitignore": ".env*\n" });
  box.write(
    "api/.env.local",
    'DB_PASS=Tr0ub#dor&3xyz\nREDIS_PW=sunflowerfield\n# OLD_TOKEN=meadowlark\nMAIL_KEY: riverstone\nA_KEY="pa\\$wombat"\n',
  );
  box.git("worktree", "add", "-q", "../second");
  const second = box.at("../second");
  new Claude(second)
    .prompt("Try Tr0ub#dor&3xyz, sunflowerfield, meadowlark, riverstone and pa$wombat for the paging.")
    .edit("src/config.js", "20", "50");
  second.commit("Paging");
  expect(entriesAt(second)[0].Prompt).toBe(
    "> Try [redacted], [redacted], [redacted], [redacted] and [redacted] for the paging.",
  );
});

test("`prettier --check .` passes on the records of a project that uses it", () => {
  const { box } = shopWithEdit({ ".prettierrc": "{}\n" });
  box.commit("Round");
  expect(entriesAt(box)).toHaveLength(1);
  const done = box.run(join(projectRoot, "node_modules/.bin/prettier"), ["--check", "."]);
  expect(done, done.stderr).toMatchObject({ status: 0 });
});
