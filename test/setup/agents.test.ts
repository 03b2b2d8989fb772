import { readFileSync, symlinkSync, writeFileSync } from "node:fs";
import fc from "fast-check";
import { parse } from "jsonc-parser";
import { parse as parseToml } from "smol-toml";
import { expect, test } from "vitest";
import { AGENT_NAMES } from "../../src/setup/agents/names.ts";
import { JsonFile } from "../../src/setup/json-file.ts";
import { scratchFolder } from "../support/sandbox.ts";
import { expectValid } from "../support/schemas.ts";
import { shop, statusOf } from "../support/shop.ts";

const SKILL = ".agents/skills/why-before-you-change/SKILL.md";
const ALL = AGENT_NAMES.flatMap((name) => ["--agent", name]);
const SERVER = { command: "git", args: ["why", "mcp"] };

test("each agent gets the server and the skill, doctor calls it, and uninstall leaves nothing", () => {
  const { box } = shop();
  expect(expectValid("init", box.whyJson("init", ...ALL)).agents.changed).toHaveLength(12);
  expect(box.whyJson("init", ...ALL).agents.changed).toEqual([]);
  for (const file of [".mcp.json", ".cursor/mcp.json", ".gemini/settings.json"])
    expect(parse(box.read(file)).mcpServers.why).toMatchObject(SERVER);
  expect(parse(box.read(".vscode/mcp.json")).servers.why).toMatchObject(SERVER);
  expect(parse(box.read("opencode.json")).mcp.why).toEqual({ type: "local", command: ["git", "why", "mcp"] });
  expect(parseToml(box.read(".codex/config.toml")).mcp_servers.why).toMatchObject(SERVER);
  expect(box.read(SKILL)).toMatch(/^---\nname: why-before-you-change\ndescription: .*Never invent a reason/s);
  expect(box.read(SKILL.replace(".agents", ".claude"))).toBe(box.read(SKILL));
  expect(box.why("doctor").stdout).toMatch(/^ok +mcp: the server answers, with \d+ tools; registered in \.mcp\.json/m);
  box.git("why", "uninstall");
  expect(statusOf(box)).toBe("");
  expect([".claude", ".codex", ".agents"].filter((folder) => box.exists(folder))).toEqual([]);
});

test("other keys, comments, line ends and marks stay, to the byte", () => {
  const files = {
    ".mcp.json":
      '{\n\t// The team\'s.\n\t"mcpServers": {\n\t\t// Docs.\n\t\t"docs": { "command": "docs", "args": ["a", "b"] } // Keep.\n\t}\n}\n',
    ".gemini/settings.json": '\uFEFF{\r\n    "theme": "dark", /* mine */\r\n    "x": [1, 2],\r\n}\r\n',
    ".cursor/mcp.json": '{"mcpServers":{"a":{"command":"a"}}}',
    ".vscode/mcp.json": '{\n  "inputs": [],\n  "servers": {\n    // None yet.\n  }\n}\n',
    "opencode.jsonc": '// Ours.\n{\n  "model": "m"\n}\n',
    ".codex/config.toml": '# Ours.\nmodel = "m"\n\n[mcp_servers.docs]\ncommand = "docs" # Keep.',
  };
  const { box } = shop(files);
  box.git("why", "init", ...ALL);
  for (const [file, text] of Object.entries(files)) {
    expect(box.read(file), file).toContain('"mcp"');
    for (const line of text.split("\n").length > 1 ? text.split("\n") : [])
      expect(box.read(file), file).toContain(line);
  }
  expect(box.exists("opencode.json")).toBe(false);
  expect(box.why("doctor").stdout).toContain(
    "registered in .mcp.json, .codex/config.toml, .vscode/mcp.json, .cursor/mcp.json, .gemini/settings.json, opencode.jsonc",
  );
  box.git("why", "uninstall");
  for (const [file, text] of Object.entries(files)) expect(box.read(file), file).toBe(text);
});

test("adding and removing a key gives back any settings file", () => {
  const root = scratchFolder();
  const gap = fc.constantFrom("", " ", "\n  ", " // a, b\n", " /* c, d */ ");
  const member = fc
    .tuple(gap, fc.stringMatching(/^[a-c]{1,3}$/), fc.json({ maxDepth: 2 }), gap)
    .map(([a, key, value, b]) => `${a}"${key}": ${value}${b}`);
  const members = fc
    .tuple(fc.array(member, { minLength: 1, maxLength: 3 }), fc.constantFrom("", ","))
    .map(([all, last]) => all.join(",") + last);
  const restored = fc.property(members, fc.option(members), (top, servers) => {
    const text = `{${servers ? `"servers": {${servers}},` : ""}${top}}`;
    const open = () => new JsonFile({ root }, "a.json", "servers");
    writeFileSync(`${root}/a.json`, text);
    open().add("why", SERVER);
    expect(open().settings.servers.why).toEqual(SERVER);
    open().remove(["why"]);
    expect(readFileSync(`${root}/a.json`, "utf8")).toBe(text);
  });
  fc.assert(restored, { seed: 1, numRuns: 300 });
});

test("uninstall finds its key wherever it has been moved", () => {
  const { box } = shop();
  const ours = '"why": { "command": "git", "args": ["why", "mcp"] }';
  box.write(".mcp.json", `{ "mcpServers": {\n  "a": {}, // One, two.\n  ${ours} } }`);
  box.write(".cursor/mcp.json", `{ "mcpServers": { "a": {}, ${ours}, "b": {} } }`);
  box.git("why", "uninstall");
  expect(box.read(".mcp.json")).toBe('{ "mcpServers": {\n  "a": {} // One, two.\n   } }');
  expect(box.read(".cursor/mcp.json")).toBe('{ "mcpServers": { "a": {}, "b": {} } }');
});

test("what is in the way is named and nothing is changed; what was edited is kept", () => {
  const { box } = shop({
    ".mcp.json": '{ "mcpServers": { "why": { "command": "other" } } }',
    ".cursor/mcp.json": '{\n  "mcpServers": oops\n}',
    ".codex/config.toml": "mcp_servers = { docs = { command = 'docs' } }\n",
  });
  symlinkSync(box.home, box.path(".gemini"));
  box.git("add", "-A");
  const before = statusOf(box);
  const faults = {
    "claude-code": "another server called 'why'",
    cursor: ".cursor/mcp.json:2",
    codex: ".codex/config.toml",
    "gemini-cli": "symbolic link",
    aider: "neither MCP",
  };
  for (const [name, fault] of Object.entries(faults))
    expect(box.why("init", "--agent", "copilot", "--agent", name).stderr, name).toContain(fault);
  expect(statusOf(box)).toBe(before);
  box.git("why", "init", "--agent", "windsurf");
  box.write(SKILL, `${box.read(SKILL)}Our own rule.\n`);
  expect(box.why("uninstall").stdout).toContain(`Its part of ${SKILL} was edited`);
  expect(box.read(".mcp.json")).toContain("other");
});

test("mixed line ends stay, and a file that writing would damage is refused", () => {
  const { box } = shop();
  const mixed = { ".mcp.json": '{\r\n "a": 1,\n "b": 2\r\n}\n', ".codex/config.toml": "a = 1\nb = 2\r\nc = 3\n" };
  for (const [file, text] of Object.entries(mixed)) box.write(file, text);
  box.git("why", "init", "--agent", "claude-code", "--agent", "codex");
  expect(box.read(".mcp.json")).toMatch(/^\{\r\n "mcpServers".* "a": 1,\n "b": 2\r\n\}\n$/s);
  box.git("why", "uninstall");
  for (const [file, text] of Object.entries(mixed)) expect(box.read(file), file).toBe(text);
  for (const [text, fault] of [
    ['{"mcpServers": null}', "not a valid settings file"],
    ["// caf\xe9\n{}\n", "not in UTF-8"],
  ]) {
    writeFileSync(box.path(".mcp.json"), text, "latin1");
    expect(box.why("init", "--agent", "claude-code").stderr).toContain(fault);
    expect(readFileSync(box.path(".mcp.json"), "latin1")).toBe(text);
  }
});
