import { lstatSync, mkdirSync, readdirSync, readFileSync, readlinkSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { Claude } from "../support/claude.ts";
import { type RunOptions, Sandbox, scratchFolder } from "../support/sandbox.ts";

let features = 0;

export function started() {
  const box = Sandbox.create();
  box.commit("Start", { "notes.txt": "notes\n" });
  return box;
}

/** Has an agent write a new file, stages it, and gives its name. */
export function stageAgentWork(box: Sandbox, content?: string) {
  const file = `feature${++features}.js`;
  new Claude(box)
    .prompt(`Orders time out at checkout, so add retry limit number ${features}.`)
    .write(file, content ?? `export const retryLimit${features} = computeLimit("checkout", ${features});\n`);
  box.git("add", file);
  return file;
}

export function expectRecorded(box: Sandbox, file: string) {
  expect(box.git("show", `HEAD:.why/${file}.md`).match(/<!-- why:entry /g)).toHaveLength(1);
  expect(box.git("log", "-1", "--format=%(trailers:key=Agent)").trim()).toBe("Agent: claude-code");
  expect(box.git("status", "--porcelain", "--", ".why")).toBe("");
}

/** Commits agent work, which must be recorded on the first try, and gives all that the commit printed. */
export function commitRecorded(box: Sandbox, options?: RunOptions) {
  const file = stageAgentWork(box);
  const done = box.run("git", ["commit", "-q", "-m", "Add a feature"], options);
  expect(done.status, done.stderr).toBe(0);
  expectRecorded(box, file);
  return done.stdout + done.stderr;
}

/** Commits agent work, which must get no record, and gives all that the commit printed. */
export function commitUnrecorded(box: Sandbox, options?: RunOptions) {
  const file = stageAgentWork(box);
  const done = box.run("git", ["commit", "-q", "-m", "Add a feature"], options);
  expect(done.status, done.stderr).toBe(0);
  expect(box.git("show", "--format=%B", "--name-only")).toBe(`Add a feature\n\n\n${file}`);
  return done.stdout + done.stderr;
}

/** Every name below a folder, with its mode and its bytes or link target. */
export function snapshot(folder: string): object {
  const describe = (place: string) => {
    const stat = lstatSync(place);
    if (stat.isDirectory()) return snapshot(place);
    return stat.isSymbolicLink() ? readlinkSync(place) : [stat.mode, readFileSync(place, "latin1")];
  };
  return Object.fromEntries(readdirSync(folder).map((name) => [name, describe(join(folder, name))]));
}

/** A PATH like a GUI client's: git and the shell's tools, with neither node nor git-why. */
export function barePath(box: Sandbox) {
  const folder = join(scratchFolder(), "bin");
  mkdirSync(folder);
  for (const tool of ["git", "sh", "awk", "rm", "cp", "mv", "cat", "grep", "ps"]) {
    const place = box.run("sh", ["-c", `command -v ${tool}`]).stdout.trim();
    if (place) symlinkSync(place, join(folder, tool));
  }
  return folder;
}

/** Makes a path that `init` recorded lead nowhere. */
export function loseRecorded(box: Sandbox, variable: "why_node" | "why_package") {
  const launcher = ".git/git-why/launch";
  box.write(launcher, box.read(launcher).replace(new RegExp(`^${variable}=.*`, "m"), `${variable}=/gone`));
}
