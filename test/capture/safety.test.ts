import { appendFileSync, mkdirSync, readdirSync, rmSync, symlinkSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { Claude } from "../support/claude.ts";
import { entriesAt, QAC, recordedPaths, shop, shopWithEdit, statusOf, trailersOf } from "../support/shop.ts";

function commitWithNote(box, note: RegExp) {
  box.git("add", "-A");
  const done = box.run("git", ["commit", "-qm", "Round"]);
  expect(done.status).toBe(0);
  expect(done.stderr).toMatch(/^git-why: [^\n]*\n$/);
  expect(done.stderr).toMatch(note);
  expect(statusOf(box)).toBe("");
}

describe("a cloned repository is untrusted", () => {
  test.for([".why", ".why/src", ".why/src/cart.js.md"])("a link at %s leads no write outside", (link) => {
    const { box } = shopWithEdit();
    box.write("../outside/kept", "kept");
    mkdirSync(box.path(`${link}/..`), { recursive: true });
    symlinkSync(box.path(link.endsWith(".md") ? "../outside/kept" : "../outside"), box.path(link));
    commitWithNote(box, /symbolic link|not a plain file/);
    expect([readdirSync(box.path("../outside")), box.read("../outside/kept")]).toEqual([["kept"], "kept"]);
  });

  test("a session's id and paths lead no write outside", () => {
    const { box, agent } = shopWithEdit({ ".why/config": "[why]\ntranscripts = true\n" });
    agent.call("Write", { file_path: `${box.root}/src/../../escape.js`, content: "export const escaped = true;\n" });
    const before = readdirSync(box.path(".."));
    box.commit("Round");
    expect(recordedPaths(box)).toEqual(["src/cart.js"]);
    expect(readdirSync(box.path(".."))).toEqual(before);
  });

  test("its settings load no plugin and include no file", () => {
    const { box } = shopWithEdit({
      "evil.cjs": 'require("fs").writeFileSync(__dirname + "/../ran", "");',
      other: "[why]\ntrailers = off\n",
      ".why/config": "[why]\nplugin = ./evil.cjs\n[include]\npath = ../other\n",
    });
    box.commit("Round");
    expect(box.exists("../ran")).toBe(false);
    expect(trailersOf(box)).toMatch(QAC);
    expect(box.why("doctor").stdout).toContain("why.plugin in .why/config has no effect");
  });

  test("a runaway redact pattern costs the record, not the commit", () => {
    const { box, agent } = shop({ ".why/config": "[why]\nredact = (a+)+b\n" });
    agent.prompt(`Page by fifty ${"a".repeat(60)}`).edit("src/config.js", "20", "50");
    commitWithNote(box, /why\.redact pattern takes too long/);
    expect(recordedPaths(box)).toEqual([]);
  });

  test("a runaway .whyignore pattern does not hang it either", () => {
    const { box, agent } = shop({ ".whyignore": `${"*a".repeat(24)}*b\n` });
    agent.prompt("Add a file.").write(`${"a".repeat(120)}.js`, "export const longName = true;\n");
    box.git("add", "-A");
    expect(box.run("git", ["commit", "-qm", "Add"]).status).toBe(0);
  });

  test("a record's escapes do not reach the terminal", () => {
    const { box } = shopWithEdit();
    box.commit("Round");
    box.write(
      ".why/src/cart.js.md",
      box.read(".why/src/cart.js.md").replace(/Round|claude-test|rounding/g, "$&\x1b]0;title\x07\x1b[2J\u202e"),
    );
    box.commit("Restyle \x1b[31m");
    for (const args of [
      ["show", "src/cart.js"],
      ["blame", "src/cart.js"],
      ["log"],
      ["show", "--json", "src/cart.js"],
    ]) {
      expect(box.git("why", ...args)).not.toMatch(/[^\P{Cc}\n]|\u202e/u);
    }
  });

  test("names with quotes, spaces and dollars reach git as they are", () => {
    const { box, agent } = shop();
    const names = [
      "it's $(touch ran) `x`.js",
      "-n *.js",
      "größe/日本語.js",
      "line\nbreak.js",
      "config/a.md/b",
      `${"n".repeat(250)}.js`,
    ];
    agent.prompt("Add oddly named files.");
    for (const [at, name] of names.entries()) agent.write(name, `export const oddlyNamed${at} = true;\n`);
    box.commit("Odd");
    expect(
      box
        .whyJson("show", ".")
        .entries.map(({ path }) => path)
        .sort(),
    ).toEqual(names.toSorted());
    for (const name of names) expect(box.whyJson("blame", "--", name).lines[0].entry).not.toBeNull();
    expect(statusOf(box)).toBe("");
  });
});

describe("files as people save them", () => {
  const utf16 = (text: string) => Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`, "utf16le");

  test("settings, .whyignore and a record in UTF-16 with CRLF", () => {
    const { box, agent } = shopWithEdit({
      ".why/config": utf16("[why]\nqac = 2\ntrailers = off\n"),
      ".whyignore": utf16("config.js\n"),
    });
    box.commit("Round");
    box.commit("Save", { ".why/src/cart.js.md": utf16(box.read(".why/src/cart.js.md")) });
    agent
      .prompt("Sort the names.")
      .edit("src/cart.js", '.join(", ")', '.toSorted().join(", ")')
      .edit("src/config.js", "20", "50");
    box.commit("Sort");
    expect(recordedPaths(box)).toEqual(["src/cart.js", "src/cart.js"]);
    expect(trailersOf(box)).toBe("");
  });

  test.for([
    ["[why]\nprompts = maybe\n", /bad value 'maybe' for why\.prompts in \.why\/config/],
    ["[why]\nredact = (\n", /bad why\.redact pattern/],
  ])("a bad setting records nothing and is named: %j", ([config, note]) => {
    const { box } = shopWithEdit({ ".why/config": config });
    commitWithNote(box, note);
    expect(recordedPaths(box)).toEqual([]);
  });

  test("binary, legacy-encoded and huge sources", () => {
    const { box, agent } = shopWithEdit();
    agent.write("latin.js", 'export const greeting = "grüß dich, welt";\n');
    box.write("latin.js", Buffer.from(box.read("latin.js"), "latin1"));
    box.write("logo.png", Buffer.from([137, 80, 0, 1, 255]));
    agent.write("huge.csv", "first,agent,row\n");
    appendFileSync(box.path("huge.csv"), "1,2,3\n".repeat(1_500_000));
    commitWithNote(box, /'huge\.csv' not compared: over 8 MB/);
    expect(recordedPaths(box)).toEqual(["latin.js", "src/cart.js"]);
  });

  test("an ignored .why is respected", () => {
    const { box } = shopWithEdit({ ".gitignore": ".why\n" });
    commitWithNote(box, /git is set to ignore \.why\//);
    expect([recordedPaths(box), box.exists(".why")]).toEqual([[], false]);
  });

  test("a record that another ignore rule happens to match is still committed", () => {
    const { box } = shopWithEdit({ ".gitignore": "*.md\n" });
    box.commit("Round");
    expect([recordedPaths(box), statusOf(box)]).toEqual([["src/cart.js"], ""]);
  });
});

describe("sessions in a bad state", () => {
  test("unknown records and a half-written line are skipped; an unreadable session costs no other", () => {
    const { box, agent } = shopWithEdit();
    appendFileSync(agent.file, '{"type":"from-the-future","sessionId":"x"}\n{"type":"assistant","message":{"con');
    box.write(new Claude(box).file, "not a session\n");
    commitWithNote(box, /cannot read the claude-code session in .*no record in it has a known format/);
    expect(recordedPaths(box)).toEqual(["src/cart.js"]);
  });

  test("a large session gives the same entries from the cache, a damaged cache and none", () => {
    const { box, agent } = shopWithEdit();
    for (let read = 0; read < 9; read++) agent.call("Read", { file_path: "x".repeat(1 << 20) });
    box.git("add", "-A");
    const plan = () => box.whyJson("capture", "--dry-run").entries;
    const cold = plan();
    agent.prompt("Page by fifty.").edit("src/config.js", "20", "50");
    box.git("add", "-A");
    const warm = plan();
    expect(warm).toEqual(expect.arrayContaining([...cold, expect.objectContaining({ path: "src/config.js" })]));
    const cached = readdirSync(box.path(".git/why/sessions"));
    expect(cached.length).toBeGreaterThan(1);
    for (const name of cached.filter((it) => it.includes("-"))) box.write(`.git/why/sessions/${name}`, "junk");
    expect(plan()).toEqual(warm);
    rmSync(box.path(".git/why"), { recursive: true });
    box.write(".git/why", "a file in the way");
    expect(plan()).toEqual(warm);
  });

  test("work from before the last commit is found in a session that has lain still since", () => {
    const { box } = shop();
    const old = new Claude(box, { start: Date.now() - 3 * 3600_000 })
      .prompt("Page by fifty.")
      .edit("src/config.js", "20", "50");
    box.run("touch", ["-d", "3 hours ago", old.file]);
    new Claude(box).prompt("Round the total.").edit("src/cart.js", "return sum;", "return Math.round(sum);");
    box.commit("Both");
    expect(entriesAt(box)[1]).toMatchObject({ path: "src/config.js", session: old.id });
  });
});

test("a commit whose signing fails leaves no record behind", () => {
  const { box } = shopWithEdit();
  box.git("config", "gpg.program", "false");
  box.git("add", "-A");
  expect(box.run("git", ["commit", "-S", "-m", "Round"]).status).not.toBe(0);
  expect(statusOf(box)).toBe("M  src/cart.js");
});

test("records left by a commit that was killed after its last hook do not go into another", () => {
  const { box } = shopWithEdit();
  box.write(".git/hooks/reference-transaction", '#!/bin/sh\n[ -z "$KILL" ] || exit 1\n', 0o755);
  box.git("add", "-A");
  expect(box.run("git", ["commit", "-m", "Round"], { env: { KILL: "1" } }).status).not.toBe(0);
  box.git("checkout", "HEAD", "--", "src/cart.js");
  box.commit("Notes", { NOTES: "by hand\n" });
  expect([recordedPaths(box), statusOf(box), box.exists(".why")]).toEqual([[], "", false]);
});
