// Each agent's format in small hand-made files. test/samples has the real clients' own.
import { describe, expect, test } from "vitest";
import { Claude } from "../support/claude.ts";
import { Sandbox } from "../support/sandbox.ts";
import { editsOf, jsonLines, outline, sessionsOf } from "../support/sessions.ts";
import { entriesAt, recordedPaths, shop } from "../support/shop.ts";
import { hasSqlite, openDatabase } from "../support/sqlite.ts";

const at = (second: number) => new Date(Date.now() - 60_000 + second * 1000).toISOString();
const patch = (path: string) => `*** Begin Patch\n*** Update File: ${path}\n@@\n-old\n+new\n*** End Patch`;

async function read(tool: string, files: Record<string, string>, env = (home: string) => ({ HOME: home })) {
  const box = Sandbox.create();
  for (const [file, content] of Object.entries(files)) box.write(`${box.home}/${file}`, content);
  const { turns, problems } = await sessionsOf(tool, "/r", env(box.home));
  expect(problems).toEqual([]);
  return turns;
}

test("Claude Code: CLAUDE_CONFIG_DIR, a subagent's file and a refusal with its reason", async () => {
  const box = Sandbox.create();
  const agent = new Claude(box, { start: Date.parse(at(0)) }).prompt("Add a test.");
  const use = (id, file) => ({
    type: "assistant",
    timestamp: at(5),
    message: {
      role: "assistant",
      content: [{ type: "tool_use", id, name: "Write", input: { file_path: file, content: "x" } }],
    },
  });
  const refusal =
    "The user doesn't want to proceed with this tool use. To tell you how to proceed, the user said:\nNot in that folder.";
  const refused = {
    type: "user",
    timestamp: at(6),
    message: { role: "user", content: [{ type: "tool_result", tool_use_id: "a", is_error: true, content: refusal }] },
  };
  const turns = await read(
    "claude-code",
    {
      "own/projects/-r/s.jsonl": box.read(agent.file) + jsonLines([use("a", "/r/wrong.js"), refused]),
      "own/projects/-r/s/subagents/agent-1.jsonl": jsonLines([
        { type: "user", timestamp: at(4), message: { content: "Write it." } },
        use("b", "/r/a.test.js"),
      ]),
    },
    (home) => ({ HOME: "/nowhere", CLAUDE_CONFIG_DIR: `${home}/own` }),
  );
  expect(outline(turns, "/r")).toEqual([["Add a test.", ["a.test.js"]]]);
  expect(turns[0].steps).toContainEqual(expect.objectContaining({ role: "feedback", text: "Not in that folder." }));
});

test("Claude Code: the person's words are told from the client's, and thinking from the reply", async () => {
  const record = (type, content, second) => ({ type, timestamp: at(second), message: { role: type, content } });
  const write = { type: "tool_use", id: "a", name: "Write", input: { file_path: "/r/a.js", content: "x" } };
  const turns = await read("claude-code", {
    ".claude/projects/-r/s.jsonl": jsonLines([
      { ...record("user", "Stop hook says nothing any more. Why?", 0), cwd: "/r" },
      record("assistant", [{ type: "text", text: "<thinking>It is muted.</thinking>\nI unmute it." }, write], 1),
      record(
        "user",
        [
          { tool_use_id: "a", type: "tool_result", content: "Written." },
          { type: "text", text: "<system-reminder>Be brief.</system-reminder>" },
          { type: "text", text: "and log it too" },
        ],
        2,
      ),
      record("user", "Stop hook feedback:\n[check]: run the tests", 3),
      record("user", "<agent-notification>\n<status>completed</status>\n</agent-notification>", 4),
      record("user", '<cross-session-message from="b">Go on.</cross-session-message>', 5),
    ]),
  });
  expect(outline(turns, "/r")).toEqual([["Stop hook says nothing any more. Why?", ["a.js"]]]);
  expect(turns[0].steps.flatMap(({ role, text }) => (role ? [[role, text]] : []))).toEqual([
    ["thinking", "It is muted."],
    ["reply", "I unmute it."],
    ["feedback", "and log it too"],
  ]);
});

test("Codex: CODEX_HOME, editor context, a failed patch and a failed command", async () => {
  const line = (type, payload) => ({ timestamp: at(1), type, payload });
  const call = (id, path) =>
    line("response_item", { type: "custom_tool_call", call_id: id, name: "apply_patch", input: patch(path) });
  const rollout = [
    line("session_meta", { id: "t", cwd: "/r", source: "exec" }),
    line("event_msg", {
      type: "user_message",
      message: "# Context from my IDE\nopen: a.js\n## My request for Codex:\nFix it.",
    }),
    call("1", "a.js"),
    line("event_msg", { type: "patch_apply_end", call_id: "1", success: true, status: "completed" }),
    call("2", "b.js"),
    line("response_item", { type: "custom_tool_call_output", call_id: "2", output: "apply_patch verification failed" }),
    line("response_item", {
      type: "function_call",
      call_id: "3",
      name: "exec_command",
      arguments: '{"cmd":"npm test"}',
    }),
    line("event_msg", {
      type: "exec_command_end",
      call_id: "3",
      stdout: '"exit_code":0,',
      exit_code: 1,
      status: "completed",
    }),
  ];
  const file = "own/sessions/2026/01/01/rollout-2026-01-01T00-00-00-t.jsonl";
  const turns = await read("codex", { [file]: jsonLines(rollout) }, (home) => ({ CODEX_HOME: `${home}/own` }));
  expect(outline(turns, "/r")).toEqual([["Fix it.", ["a.js"]]]);
  expect(turns[0]).toMatchObject({
    mode: "autonomous",
    steps: [{ outcome: "done" }, { text: "npm test", outcome: "failed" }],
  });
});

test("Copilot CLI: a denied edit", async () => {
  const event = (type, data) => ({ type, data, id: type, timestamp: at(1) });
  const edit = (id, path) =>
    event("tool.execution_start", {
      toolCallId: id,
      toolName: "edit",
      arguments: { path, old_str: "a", new_str: "b" },
    });
  const events = [
    event("session.start", { context: { cwd: "/r" } }),
    event("user.message", { content: "Fix it.<reminder>Be brief.</reminder>" }),
    edit("1", "a.js"),
    edit("2", "b.js"),
    event("permission.completed", { toolCallId: "2", result: { kind: "denied-interactively-by-user" } }),
  ];
  expect(
    outline(await read("copilot-cli", { ".copilot/session-state/s/events.jsonl": jsonLines(events) }), "/r"),
  ).toEqual([["Fix it.", ["a.js"]]]);
});

test("Copilot in VS Code: a log that cuts a list and deletes a key", async () => {
  const group = (path) => ({ kind: "textEditGroup", uri: { path }, edits: [[{ text: "new" }]] });
  const log = [
    {
      kind: 0,
      v: {
        requests: [{ message: { text: "Fix it." }, confirmation: "x", response: [group("/r/a.js"), group("/r/b.js")] }],
      },
    },
    { kind: 2, k: ["requests", 0, "response"], i: 1, v: [group("/r/c.js")] },
    { kind: 3, k: ["requests", 0, "confirmation"] },
    { kind: 1, k: ["__proto__", "polluted"], v: true },
  ];
  const turns = await read("copilot", { ".config/Code/User/workspaceStorage/w/chatSessions/s.jsonl": jsonLines(log) });
  expect(outline(turns, "/r")).toEqual([["Fix it.", ["a.js", "c.js"]]]);
  expect({}.polluted).toBeUndefined();
});

test("Gemini CLI: the last copy of a message counts, and only a typed prompt is hitl", async () => {
  const reply = (status, file) => ({
    id: file,
    type: "gemini",
    toolCalls: [{ id: file, name: "write_file", status, args: { file_path: file, content: "x" } }],
  });
  const log = [
    { sessionId: "s" },
    { id: "0", type: "user", timestamp: at(0), content: [{ text: "<session_context>x</session_context>" }] },
    {
      id: "1",
      type: "user",
      timestamp: at(1),
      content: [{ text: "Fix @a.js" }, { text: "--- Content from referenced files ---\nsecret" }],
    },
    reply("scheduled", "a.js"),
    reply("cancelled", "a.js"),
    { id: "2", type: "user", timestamp: at(30), content: "Try again." },
    reply("success", "b.js"),
  ];
  const turns = await read("gemini-cli", {
    ".gemini/projects.json": '{"projects":{"/r":"r"}}',
    ".gemini/tmp/r/chats/session-1.jsonl": jsonLines(log),
    ".gemini/tmp/r/logs.json": JSON.stringify([{ sessionId: "s", message: "Fix @a.js", timestamp: at(1) }]),
  });
  expect(outline(turns, "/r")).toEqual([
    ["Fix @a.js", []],
    ["Try again.", ["b.js"]],
  ]);
  expect(turns.map(({ mode }) => mode)).toEqual(["hitl", "autonomous"]);
});

test("Cursor: two prompts in one minute, a patch, a subagent and an offset of half hours", async () => {
  const user = (words) => ({
    role: "user",
    message: {
      content: `<timestamp>Monday, Aug 24, 2026, 3:01 PM (UTC+5:30)</timestamp>\n<user_query>\n${words}\n</user_query>`,
    },
  });
  const use = (name, input) => ({ role: "assistant", message: { content: [{ type: "tool_use", name, input }] } });
  const folder = ".cursor/projects/r/agent-transcripts/c";
  const turns = await read("cursor", {
    [`${folder}/c.jsonl`]: jsonLines([
      user("One."),
      use("ApplyPatch", patch("a.js")),
      user("Two."),
      use("Delete", { path: "/r/b.js" }),
    ]).trim(),
    [`${folder}/subagents/d.jsonl`]: jsonLines([user("Write c."), use("Write", { path: "/r/c.js", contents: "x" })]),
  });
  expect(outline(turns, "/r")).toEqual([
    ["One.", ["a.js"]],
    ["Two.", ["b.js", "c.js"]],
  ]);
  expect(turns.map(({ time }) => new Date(time).toISOString())).toEqual([
    "2026-08-24T09:31:00.000Z",
    "2026-08-24T09:31:01.000Z",
  ]);
});

test("Windsurf: a rejected edit and the person's own command", async () => {
  const step = (type, payload) => ({ status: "done", type, [type]: payload });
  const log = [
    step("user_input", { user_response: "Fix it." }),
    step("code_action", { path: "/r/a.js", new_content: "x" }),
    step("code_action", {
      path: "file:///r/b.js",
      new_content: "x",
      acknowledgement_type: "ACKNOWLEDGEMENT_TYPE_REJECT",
    }),
    step("run_command", { command: "rm c.js", cwd: "/r" }),
  ];
  const turns = await read("windsurf", { ".windsurf/transcripts/t.jsonl": jsonLines(log) });
  expect(turns).toMatchObject([{ prompt: "Fix it.", steps: [{ path: "/r/a.js" }] }]);
});

describe("Aider", () => {
  const block = (from, to) =>
    `src/config.js\n\`\`\`js\n<<<<<<< SEARCH\n${from}\n=======\n${to}\n>>>>>>> REPLACE\n\`\`\``;
  const size = (n) => `export const pageSize = ${n};`;
  const start =
    "\n# aider chat started at 2026-01-01 10:00:00\n\n> /bin/aider --api-key x=sk-clear --message go  \n> Main model: gpt-4o with diff edit format  \n";
  const turn = (prompt, from, to) =>
    `\n#### ${prompt}  \n\nLarger pages mean fewer requests, so the list loads once.\n\n${block(size(from), size(to))}\n\n> Applied edit to src/config.js  \n`;

  test("its own hookless commits are each backfilled to their prompt, and the command line is not kept", () => {
    const { box } = shop({ ".gitignore": ".aider*\n" });
    for (const n of [50, 75]) {
      box.write("src/config.js", `${size(n)}\n`);
      box.git("commit", "-qanm", `Page by ${n}`);
    }
    box.write(
      ".aider.chat.history.md",
      (start + turn("Page by fifty.", 20, 50) + turn("Make it seventy-five.", 50, 75)).replaceAll("\n", "\r\n"),
    );
    const { commits } = box.whyJson("backfill");
    expect(
      commits.map(({ subject, entries: [entry] }) => [subject, entry.sections.Prompt, entry.mode, entry.model]),
    ).toEqual([
      ["Page by 50", "> Page by fifty.", "autonomous", "gpt-4o"],
      ["Page by 75", "> Make it seventy-five.", "autonomous", "gpt-4o"],
    ]);
    expect(JSON.stringify(commits)).not.toContain("sk-clear");
  });

  test("a reply that is not applied yet gets no credit for the person's commit before it", () => {
    const { box } = shop({ ".gitignore": ".aider*\n" });
    box.write(
      ".aider.chat.history.md",
      `${start}\n#### Page by fifty.  \n\n${block(size(20), size(50))}\n\n> Committing src/config.js before applying edits.  \n`,
    );
    box.commit("Dirty", { "src/config.js": `${size(50)}\n` });
    expect(recordedPaths(box)).toEqual([]);
  });

  test.for([
    ["diff-fenced", "```js\na.js\n<<<<<<< SEARCH\nold\n=======\nnew\n>>>>>>> REPLACE\n```"],
    ["udiff", "```diff\n--- a.js\n+++ a.js\n@@ ... @@\n-old\n+new\n```"],
    ["patch", patch("a.js")],
    ["whole", "**a.js**\n```js\nnew\n```"],
  ])("the %s format", async ([format, edit]) => {
    const box = Sandbox.create();
    box.write(
      ".aider.chat.history.md",
      `${start.replace("with diff", `with ${format}`)}\n#### Fix it.  \n\n#### A heading of the model's\n\n${edit}\n\n> Applied edit to a.js  \n`,
    );
    const { turns } = await sessionsOf("aider", box.root, {});
    expect(turns.map((it) => [it.prompt, editsOf(it).map(({ path, added }) => [path, added])])).toEqual([
      ["Fix it.", [[box.path("a.js"), "new\n"]]],
    ]);
  });
});

test.skipIf(!hasSqlite)(
  "OpenCode: a first session, which is only in the write-ahead log, is recorded while the client runs",
  async () => {
    const { box } = shop();
    const database = openDatabase(`${box.home}/.local/share/opencode/opencode.db`);
    const now = Date.now() - 5000;
    const input = { filePath: box.path("src/config.js"), oldString: "20", newString: "50" };
    await database.run(
      ["pragma journal_mode = wal"],
      ["create table credential (id text primary key, value text) without rowid"],
      [
        "create table session (id text primary key, parent_id text, directory text, revert text, permission text, time_created integer, time_updated integer)",
      ],
      ["create table message (id text primary key, session_id text, time_created integer, data text)"],
      ["create table part (id text primary key, message_id text, session_id text, data text)"],
      ["insert into session values ('ses_1', null, ?, null, null, ?, ?)", box.root, now, now],
      [
        "insert into message values ('m1', 'ses_1', ?, ?), ('m2', 'ses_1', ?, ?)",
        now,
        '{"role":"user"}',
        now + 1,
        '{"role":"assistant","modelID":"m"}',
      ],
      ["insert into part values ('p1', 'm1', 'ses_1', ?)", '{"type":"text","text":"Page by fifty."}'],
      ["insert into part values ('p2', 'm1', 'ses_1', ?)", '{"type":"text","text":"file contents","synthetic":true}'],
      [
        "insert into part values ('p3', 'm2', 'ses_1', ?)",
        JSON.stringify({ type: "tool", tool: "edit", state: { status: "completed", input } }),
      ],
    );
    box.commit("Fifty", { "src/config.js": "export const pageSize = 50;\n" });
    expect(entriesAt(box)).toMatchObject([
      { tool: "opencode", session: "ses_1", model: "m", mode: "hitl", Prompt: "> Page by fifty." },
    ]);
    await database.run(["update session set time_updated = time_updated + 1"]);
  },
);

test("a small file that a patch moves and changes keeps its records, though git sees no rename", () => {
  const { box, agent } = shop();
  agent.prompt("Page by fifty.").edit("src/config.js", "20", "50");
  box.commit("Fifty");
  const move =
    "*** Begin Patch\n*** Update File: src/config.js\n*** Move to: settings.js\n@@\n-export const pageSize = 50;\n+export const itemsPerPage = 50;\n*** End Patch";
  agent.prompt("Move the settings to the top.").call("Bash", { command: `apply_patch <<'END'\n${move}\nEND` });
  box.git("rm", "-q", "src/config.js");
  box.commit("Move", { "settings.js": "export const itemsPerPage = 50;\n" });
  expect(recordedPaths(box)).toEqual(["settings.js", "settings.js"]);
  expect(entriesAt(box)[0].Changes).toContain("Rename src/config.js to settings.js");
});

test("Codex: a command is passed over only if it does nothing but read", async () => {
  const reads = ["sed -n 1,20p a.js", 'rg -n "a|b" src', "nl -ba a.js | sed -n 1,9p", "git diff --stat"];
  const writes = [
    "cat a.js > b.js",
    "sed -n -i 1p a.js",
    "rg -l a | xargs sd a b",
    "ls && rm a.js",
    "cat a.js |tee b.js",
  ];
  const record = (type, payload) => ({ timestamp: at(1), type, payload });
  const calls = [...reads, ...writes].map((cmd, id) =>
    record("response_item", {
      type: "function_call",
      name: "exec_command",
      arguments: JSON.stringify({ cmd, workdir: "/r" }),
      call_id: `call_${id}`,
    }),
  );
  const [turn] = await read("codex", {
    ".codex/sessions/2026/01/10/rollout-2026-01-10T10-00-00-t.jsonl": jsonLines([
      record("session_meta", { id: "t", cwd: "/r" }),
      record("event_msg", { type: "user_message", message: "Tidy up." }),
      ...calls,
    ]),
  });
  expect(turn.steps.map(({ text }) => text)).toEqual(writes);
});

test("Codex: of the outputs that settle nothing, the person's answer to a question is still read", async () => {
  const record = (type, payload) => ({ timestamp: at(1), type, payload });
  const output = (call_id, output) => record("response_item", { type: "function_call_output", call_id, output });
  const [turn] = await read("codex", {
    ".codex/sessions/2026/01/10/rollout-2026-01-10T10-00-00-t.jsonl": jsonLines([
      record("session_meta", { id: "t", cwd: "/r" }),
      record("event_msg", { type: "user_message", message: "Round the total." }),
      output("1", "Plan updated"),
      output("2", JSON.stringify({ answers: { where: { answers: ["Once, at the end"] } } })),
    ]),
  });
  expect(turn.steps).toMatchObject([{ role: "feedback", text: "Once, at the end" }]);
});
