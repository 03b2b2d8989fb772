import { readdirSync, readFileSync, statSync } from "node:fs";
import { expect } from "vitest";
import { plainText } from "../../src/record/markdown.ts";
import { parseRecord } from "../../src/record/parse.ts";
import { sourceOf } from "../../src/record/paths.ts";
import { Claude } from "./claude.ts";
import { Sandbox } from "./sandbox.ts";

export const CART = `export function total(items) {
  let sum = 0;
  for (const item of items) sum += item.price;
  return sum;
}

export function describe(cart) {
  return cart.items.map((item) => item.name).join(", ");
}
`;

/** Most tests start from the same shop, and copying it is much quicker than making it. */
let plainShop: [file: string, content: Buffer, mode: number][] | undefined;

function filesOf(box: Sandbox) {
  const stats = readdirSync(box.root, { recursive: true }).map((file) => [file, statSync(box.path(file))]);
  return stats.flatMap(([file, stat]) => (stat.isFile() ? [[file, readFileSync(box.path(file)), stat.mode]] : []));
}

/** A small repository with hooks, whose one commit is an hour old, and an agent about to work in it. */
export function shop(files: Record<string, string | Uint8Array> = {}) {
  const box = Sandbox.create();
  const isPlain = Object.keys(files).length === 0;
  if (isPlain && plainShop) {
    for (const [file, content, mode] of plainShop) box.write(file, content, mode);
    // The index still describes the first shop's files.
    box.git("-c", "core.hooksPath=/dev/null", "update-index", "-q", "--refresh");
    return { box, agent: new Claude(box) };
  }
  const all = { "src/cart.js": CART, "src/config.js": "export const pageSize = 20;\n", ...files };
  for (const [file, content] of Object.entries(all)) box.write(file, content);
  box.git("add", "-A");
  const date = `${Math.floor(Date.now() / 1000) - 3600} +0000`;
  box.run("git", ["commit", "-qm", "Start the shop"], { env: { GIT_AUTHOR_DATE: date, GIT_COMMITTER_DATE: date } });
  box.git("why", "init");
  if (isPlain) plainShop = filesOf(box);
  return { box, agent: new Claude(box) };
}

/** The same, with one turn's edit to src/cart.js waiting in the work tree. */
export function shopWithEdit(files: Record<string, string | Uint8Array> = {}) {
  const { box, agent } = shop(files);
  agent
    .prompt("Round the cart total to whole cents.")
    .say("The total drifted because floating point prices were summed without rounding.")
    .edit("src/cart.js", "return sum;", "return Math.round(sum * 100) / 100;");
  return { box, agent };
}

/** A further turn, in src/config.js. */
export function secondEdit(agent) {
  agent.prompt("Show fifty products on each page.").edit("src/config.js", "20", "50");
}

/** Two recorded commits to src/cart.js: line 4 with a person present, then line 8 by a headless session. */
export function twoCommits() {
  const { box, agent } = shopWithEdit();
  box.commit("Round");
  const headless = new Claude(box, { headless: true, start: Date.now() - 30_000 });
  headless.prompt("Sort the names in the description.").edit("src/cart.js", '.join(", ")', '.toSorted().join(", ")');
  box.commit("Sort");
  return { box, agent };
}

/** Every entry in a commit's tree, by file and then as they stand in it. No record may be damaged. */
export function entriesAt(box: Sandbox, revision = "HEAD") {
  const files = box.git("ls-tree", "-rz", "--name-only", revision, "--", ".why").split("\0");
  return files.flatMap((file) => {
    const path = sourceOf(file);
    if (path === undefined) return [];
    const { entries, damage } = parseRecord(box.git("show", `${revision}:${file}`));
    expect(damage).toEqual([]);
    return entries.map((entry) => ({
      ...entry.attributes,
      ...Object.fromEntries(entry.sections.map(({ name, markdown }) => [name, plainText(markdown)])),
      path,
      title: entry.title,
      source: entry.source,
    }));
  });
}

export function recordedPaths(box: Sandbox, revision = "HEAD") {
  return entriesAt(box, revision).map(({ path }) => path);
}

/** The trailers as git itself reads them, with its default settings. */
export function trailersOf(box: Sandbox, revision = "HEAD") {
  return box.git("-c", "trailer.separators=:", "log", "-1", "--format=%(trailers:only)", revision).trim();
}

export function statusOf(box: Sandbox) {
  return box.git("status", "--porcelain", "--untracked-files=all");
}

export const QAC = /^Agent: claude-code\nMode: hitl\nWhat: \S.*\nWhy: \S.*$/;
