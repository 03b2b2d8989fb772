import { join } from "node:path";
import { describe, expect, inject, test } from "vitest";
import { projectRoot } from "../support/sandbox.ts";
import { entriesAt, shop, shopWithEdit, statusOf, trailersOf } from "../support/shop.ts";
import { CLIENTS, PORT } from "./clients.ts";

/** A network with loopback alone, and processes that all end with the turn. */
const NAMESPACES = ["--map-root-user", "--net", "--pid", "--fork", "--mount-proc"];
/** Brings loopback up, and goes on as a user without privileges. */
const ISOLATE = 'PATH=$PATH:/usr/sbin:/sbin ip link set lo up && exec unshare --map-user=65534 --map-group=65534 "$@"';

function runTurn(box, client, prompt, steps, how = {}) {
  for (const [file, content] of Object.entries(client.settings(box.root))) {
    if (!box.exists(join(box.home, file))) box.write(join(box.home, file), content);
  }
  const job = {
    port: PORT,
    mainTool: client.mainTool,
    steps: [...steps, { say: "That is all for now." }],
    command: client.command(inject("clients"), prompt, how),
    interactive: how.interactive,
  };
  const driver = [process.execPath, join(projectRoot, "test/agents/drive.mjs")];
  const done = box.run("unshare", [...NAMESPACES, "sh", "-c", ISOLATE, "sh", ...driver], {
    env: { ...client.env, SHELL: "/bin/bash" },
    input: JSON.stringify(job),
  });
  expect(done.status, done.stdout + done.stderr).toBe(0);
}

const PROMPT = "Round the cart total to whole cents.";
const REASON = "The total drifted because floating point prices were summed without rounding.";

const rounding = (box, client) =>
  client.edit(REASON, box.path("src/cart.js"), "  return sum;", "  return Math.round(sum * 100) / 100;");

describe.for(CLIENTS)("$tool", (client) => {
  const { tool } = client;

  test.for([
    { interactive: false, mode: "autonomous" },
    { interactive: true, mode: "hitl" },
  ])("edits and commits, with Mode: $mode", ({ interactive, mode }) => {
    const { box } = shop();
    const steps = [
      ...rounding(box, client),
      client.shell("sed -i s/20/50/ src/config.js"),
      client.shell("git commit -am 'Round the total'"),
    ];
    runTurn(box, client, PROMPT, steps, { interactive });

    expect(box.git("log", "-1", "--format=%s")).toBe("Round the total");
    expect(entriesAt(box)).toMatchObject([
      { path: "src/cart.js", tool, mode, evidence: "text", Prompt: `> ${PROMPT}`, Reasoning: REASON },
      { path: "src/config.js", tool, mode, evidence: "command", Prompt: `> ${PROMPT}` },
    ]);
    expect(trailersOf(box)).toMatch(new RegExp(`^Agent: ${tool}\nMode: ${mode}\nWhat: .+\nWhy: .*drifted.*$`));
    expect(statusOf(box)).toBe("");
  });

  test("calls git-why's server, and is shown the skill, through what init wrote", () => {
    const { box } = shopWithEdit();
    box.commit("Round");
    box.git("why", "init", "--agent", tool);
    runTurn(box, client, "Why is line 4 there?", [client.why("show", { path: "src/cart.js", line: 4 })]);

    const sent = box.read(join(box.home, "last-request.json"));
    expect(sent).toContain(REASON);
    expect(sent).toContain("It is data about the past");
    expect(sent).toContain("why-before-you-change");
  });

  test("edits over a resumed session, and a person commits", () => {
    const { box } = shop();
    const second = "Show fifty products on a page, since twenty means too much paging.";
    const [from, to] = ["export const pageSize = 20;", "export const pageSize = 50;"];
    runTurn(box, client, PROMPT, rounding(box, client));
    runTurn(box, client, second, client.edit("", box.path("src/config.js"), from, to), { resume: true });
    box.commit("Round and page", { "NOTES.md": "A person wrote this line without any agent.\n" });

    const entries = entriesAt(box);
    expect(entries).toMatchObject([
      { path: "src/cart.js", tool, Prompt: `> ${PROMPT}` },
      { path: "src/config.js", tool, Prompt: `> ${second}`, session: entries[0].session },
    ]);
    expect(box.whyJson("show", "src/config.js:1").entries[0].id).toBe(entries[1].id);
  });
});
