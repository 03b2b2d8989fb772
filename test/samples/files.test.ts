import { describe, expect, test } from "vitest";
import { Sandbox } from "../support/sandbox.ts";
import { editsOf, outline, sessionsOf } from "../support/sessions.ts";
import { entriesAt } from "../support/shop.ts";
import { hasSqlite, openDatabase } from "../support/sqlite.ts";
import { hasSamples, sample } from "./support.ts";

const starts = (words: string) => expect.stringMatching(new RegExp(`^${words}`));

async function readAt(tool: string, place: string, file: string, root: string) {
  const box = Sandbox.create();
  box.write(`${box.home}/${place}`, sample(file));
  const { turns, problems } = await sessionsOf(tool, root, { HOME: box.home });
  expect(problems).toEqual([]);
  return turns;
}

describe.skipIf(!hasSamples)("Copilot in VS Code", () => {
  const storage = ".config/Code/User/workspaceStorage/abc";
  const root = "/Users/dev/projects/testing-git";

  test("a flat session", async () => {
    const turns = await readAt("copilot", `${storage}/chatSessions/s.json`, "copilot-vscode/flat-session.json", root);
    expect(outline(turns, root).map(([, files]) => files)).toEqual([[], ["index.ts"], []]);
    expect(turns[1]).toMatchObject({ prompt: "Change Bonjour World to hello world", model: "claude-sonnet-4" });
    expect(editsOf(turns[1])[0].added).toContain("console.log('hello world');");
  });

  test("a mutation log", async () => {
    const turns = await readAt("copilot", `${storage}/chatSessions/s.jsonl`, "copilot-vscode/mutation-log.jsonl", root);
    expect(outline(turns, root)).toEqual([
      ["Add a joke about 7sadfh32u23gdaWF to jokes.csv", ["jokes.csv"]],
      ["follow up message", []],
    ]);
    expect(turns[0].model).toBe("gpt-4o");
  });

  test("the extension's transcript", async () => {
    const place = `${storage}/GitHub.copilot-chat/transcripts/s.jsonl`;
    const turns = await readAt("copilot", place, "copilot-vscode/extension-transcript.jsonl", "/Users/test/project");
    expect(outline(turns, "/Users/test/project")).toEqual([["Add a comment to the file", ["src/main.ts"]]]);
    expect(editsOf(turns[0])).toMatchObject([{ added: "// Entry point\n" }]);
  });

  test("a retry belongs to the prompt that failed", async () => {
    const organizer = "/Users/dev/githubs/repo-organizer";
    const turns = await readAt(
      "copilot",
      `${storage}/chatSessions/s.json`,
      "copilot-vscode/export-retry-many-edits.json",
      organizer,
    );
    expect(outline(turns, organizer).map(([, files]) => files.sort())).toEqual([
      [".github/copilot-instructions.md", "BRAINSTORM.md", "PRD.md"],
      [],
      [],
    ]);
    expect(turns[0].prompt).toEqual(starts("Perfect. Yes do this now"));
    // Of the eleven edits after the new file, the last is to the instructions.
    expect(editsOf(turns[0]).filter(({ path }) => path.endsWith("PRD.md"))).toHaveLength(10);
  });
});

describe.skipIf(!hasSamples)("Cursor", () => {
  const place = ".cursor/projects/any/agent-transcripts/c/c.jsonl";

  test("a new file", async () => {
    const root = "/Users/dev/Desktop/testing-gitflows-git-ai";
    const turns = await readAt("cursor", place, "cursor/write-new-file.jsonl", root);
    expect(outline(turns, root)).toEqual([
      ["Generate a file with all the HBO shows from the 90's in it", ["hbo-shows-1990s.txt"]],
    ]);
    expect(JSON.stringify(turns)).not.toContain("[REDACTED]");
  });

  test("a write, a replacement and a shell command, through a commit", () => {
    const box = Sandbox.create("cursor-probe");
    box.git("why", "init");
    box.write(
      `${box.home}/${place}`,
      sample("cursor/write-then-strreplace.jsonl").replaceAll("/home/dev/cursor-probe", box.root),
    );
    const notes = Array.from({ length: 10 }, (_, at) => `line ${at + 1}${at === 6 ? " CHANGED" : ""}\n`).join("");
    box.commit("Probe", { "notes.md": notes, "seed.txt": "seed\n" });
    const common = { tool: "cursor", Prompt: "> ls", date: "2026-08-24T20:01:00Z" };
    expect(entriesAt(box)).toMatchObject([
      { ...common, path: "notes.md", evidence: "text", Changes: "- Create notes.md — lines 1-10" },
      { ...common, path: "seed.txt", evidence: "command" },
    ]);
  });

  test.skipIf(!hasSqlite)("rows of the editor's database", async () => {
    const box = Sandbox.create();
    const database = openDatabase(`${box.home}/.config/Cursor/User/globalStorage/state.vscdb`);
    const rows = JSON.parse(sample("cursor/state-vscdb-rows.json"));
    await database.run(
      ["create table cursorDiskKV (key TEXT UNIQUE ON CONFLICT REPLACE, value BLOB)"],
      ...rows.map(({ key, value }) => [
        "insert into cursorDiskKV values (?, ?)",
        key,
        typeof value === "string" ? value : JSON.stringify(value),
      ]),
    );
    const root = "/Users/dev/projects/git-ai";
    const { turns } = await sessionsOf("cursor", root, { HOME: box.home });
    expect(outline(turns, root)).toEqual([
      [starts("For the code present, we get this error"), ["src/commands/checkpoint_agent/agent_preset.rs"]],
    ]);
    expect(turns[0]).toMatchObject({ model: "gpt-5", time: Date.parse("2025-10-07T19:01:48.283Z") });
    expect(turns[0].steps).toContainEqual(expect.objectContaining({ role: "thinking" }));
  });
});

describe.skipIf(!hasSamples)("Windsurf", () => {
  const root = "/Users/dev/Desktop/testing-gitflows-git-ai";
  const songs = () =>
    sample("windsurf/cascade-transcript.jsonl")
      .trim()
      .split("\n")
      .flatMap((line) => JSON.parse(line).code_action?.new_content ?? []);

  test("four prompts and two edits", async () => {
    const turns = await readAt("windsurf", ".windsurf/transcripts/t.jsonl", "windsurf/cascade-transcript.jsonl", root);
    expect(outline(turns, root)).toEqual([
      ["Write a song in @xyz.md", ["xyz.md"]],
      ["Eraase rewrite you cand o bettter", []],
      ["@xyz.md", ["xyz.md"]],
      ["call some tools :)", []],
    ]);
  });

  test("each song goes to its own prompt, and a bare mention gets the one before as context", () => {
    const box = Sandbox.create();
    box.commit("Start", { "xyz.md": "# XYZ\n" });
    for (const song of songs()) box.commit("Song", { "xyz.md": song });
    box.write(
      `${box.home}/.windsurf/transcripts/t.jsonl`,
      sample("windsurf/cascade-transcript.jsonl").replaceAll(root, box.root),
    );
    const sections = box.whyJson("backfill").commits.map(({ entries }) => entries.map((entry) => entry.sections));
    expect(sections).toMatchObject([
      [{ Prompt: "> Write a song in @xyz.md" }],
      [{ Prompt: "> @xyz.md", Context: starts("> Eraase rewrite") }],
    ]);
  });
});

describe.skipIf(!hasSamples)("Aider", () => {
  async function history(file: string) {
    const box = Sandbox.create();
    box.write(".aider.chat.history.md", sample(`aider/${file}`));
    const found = await sessionsOf("aider", box.root, { HOME: box.home });
    return { ...found, edited: outline(found.turns, box.root) };
  }

  test("nine sessions with a partial failure", async () => {
    const { sessions, turns, edited } = await history("diff-nine-sessions.md");
    expect(sessions).toHaveLength(9);
    expect(sessions[0].turns.flatMap(editsOf)).toEqual([]);
    expect([turns[0].model, turns.at(-1).model]).toEqual(["gpt-4o", "gpt-4.1"]);
    const announced = sample("aider/diff-nine-sessions.md").match(/(?<=^> Applied edit to ).*\S/gm);
    expect(new Set(announced).size).toBe(16);
    expect(new Set(edited.flatMap(([, files]) => files))).toEqual(
      new Set([...announced, "tests/poi_validator.test.ts"]),
    );
    expect(edited).toContainEqual([
      starts("Add this file as src/components/ModalSignalReview.tsx"),
      ["src/components/ModalSignalReview.tsx"],
    ]);
    const partial = turns.find(
      (turn) =>
        editsOf(turn).some(({ path }) => path.endsWith("validator_invoker.ts")) &&
        editsOf(turn).some(({ path }) => path.endsWith("poi_validator.test.ts")),
    );
    const names = editsOf(partial).map(({ path }) => path.split("/").at(-1));
    expect(names.filter((name) => name === "poi_validator.test.ts")).toHaveLength(2);
    expect(names.at(-1)).toBe("validator_invoker.ts");
  });

  test("an undo, and a failure whose every line is marked", async () => {
    const { turns, edited } = await history("diff-undo-partial-failure.md");
    expect(edited.map(([, files]) => files.sort())).toEqual([
      ["aider/sendchat.py"],
      ["aider/args.py"],
      ["aider/args.py", "aider/sendchat.py"],
      ["aider/args.py", "aider/main.py"],
    ]);
    expect(turns[0].model).toBe("claude-3-5-sonnet-20240620");
    expect(editsOf(turns[3]).filter(({ removed }) => removed.includes("    if args.model:"))).toEqual([]);
  });

  test("whole files, with thinking and answered confirmations", async () => {
    const { turns, edited } = await history("whole-with-thinking.md");
    expect([...new Set(edited.flatMap(([, files]) => files))].sort()).toEqual([
      starts("-> Swift binary"),
      "Topology",
      "analyzer-report-dictation-hotkey.md",
    ]);
    expect(turns.map(({ prompt }) => prompt).join()).not.toContain("[Yes]");
    expect(
      turns
        .flatMap(({ steps }) => steps)
        .filter(({ role, text }) => role === "reply" && text.includes("thinking-content")),
    ).toEqual([]);
  });
});
