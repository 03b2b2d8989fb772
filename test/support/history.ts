import { Sandbox } from "./sandbox.ts";
import { expectValid } from "./schemas.ts";

export interface Step {
  message: string;
  /** Null deletes a file. */
  files?: Record<string, string | null>;
  author?: string;
  /** A day after the one before, unless given. */
  time?: number;
}

export const START = Date.UTC(2025, 0, 1, 12) / 1000;

/** Adds many commits to the current branch at once, checks it out, and gives their hashes. */
export function addCommits(box: Sandbox, steps: Step[]) {
  const head = box.run("git", ["rev-parse", "-q", "--verify", "HEAD"]).stdout.trim();
  let time = head ? Number(box.git("log", "-1", "--format=%at")) : START - 86_400;
  const data = (text: string) => `data ${Buffer.byteLength(text)}\n${text}\n`;
  const branch = box.git("symbolic-ref", "HEAD");
  const input = steps.map(({ message, files = {}, author = "Test <test@example.com>", ...step }, at) => {
    time = step.time ?? time + 86_400;
    const changes = Object.entries(files).map(([path, text]) => {
      return text === null ? `D ${JSON.stringify(path)}\n` : `M 644 inline ${JSON.stringify(path)}\n${data(text)}`;
    });
    const from = at === 0 && head ? `from ${head}\n` : "";
    return `commit ${branch}\ncommitter ${author} ${time} +0000\n${data(message)}${from}${changes.join("")}`;
  });
  const done = box.run("git", ["fast-import", "--quiet"], { input: input.join("") });
  if (done.status !== 0) throw new Error(done.stderr);
  box.git("reset", "-q", "--hard");
  return box.git("rev-list", "--reverse", `--max-count=${steps.length}`, "HEAD").split("\n");
}

export function historyOf(steps: Step[]) {
  const box = Sandbox.create();
  const [, ...hashes] = addCommits(box, [{ message: "Begin", files: { "README.md": "A shop.\n" } }, ...steps]);
  return { box, hashes };
}

export function searched(box: Sandbox, ...args: string[]) {
  return expectValid("search", box.whyJson("search", ...args));
}

export function found(box: Sandbox, ...args: string[]) {
  return searched(box, ...args).results.map(({ commit }) => commit);
}

export function lines(count: number, stem: string) {
  return Array.from({ length: count }, (_, at) => `${stem} = ${at};\n`).join("");
}
