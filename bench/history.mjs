// Indexing and searching a real history, at a tenth of its length and whole. The repository is only read.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { projectRoot } from "../scripts/scratch.mjs";
import { insight } from "./insight.mjs";
import { check, inStarts, report, timed } from "./measure.mjs";
import { moveTo, scratchOf } from "./real-history.mjs";
import { vectorSearch } from "./vectors.mjs";

export async function history(source) {
  const { scratch, head } = scratchOf(source);
  try {
    const whole = countOf(scratch, head);
    for (const tip of [tipWith(scratch, head, whole / 10), head]) {
      moveTo(scratch, tip);
      rmSync(join(scratch.root, ".git/why"), { recursive: true, force: true });
      console.log(`A history of ${countOf(scratch, tip)} commits${source ? "" : ", generated"}`);
      await firstIndex(scratch);
      searches(scratch);
      await insight(scratch, queriesOf(scratch, 3, 3));
      oneNewCommit(scratch);
    }
    await vectorSearch(scratch, queriesOf(scratch, 3, 3));
  } finally {
    scratch.remove();
  }
}

function countOf(scratch, tip) {
  return Number(scratch.git("rev-list", "--count", tip));
}

/** The first commit on the main line that has at least so many behind it. */
function tipWith(scratch, head, wanted) {
  const line = scratch.git("rev-list", "--first-parent", "--reverse", head).trim().split("\n");
  let [low, high] = [0, line.length - 1];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (countOf(scratch, line[middle]) < wanted) low = middle + 1;
    else high = middle;
  }
  return line[low];
}

async function firstIndex(scratch) {
  const options = { cwd: scratch.root, env: scratch.env, stdio: "ignore" };
  const numstat = timed(() => spawnSync("git", ["log", "--numstat"], options));
  const began = performance.now();
  const child = spawn("node", [join(projectRoot, "bin/git-why"), "index"], options);
  let peakMb = 0;
  const sampler = setInterval(() => {
    peakMb = Math.max(peakMb, residentMb(child.pid));
  }, 100);
  const [code] = await once(child, "close").finally(() => clearInterval(sampler));
  report("first index, against git log --numstat", (performance.now() - began) / numstat, "times", 2);
  if (peakMb > 0) report("its memory, with the git that it runs", peakMb, "MB", 600);
  const { index } = JSON.parse(scratch.git("why", "index", "--json"));
  check(code === 0 && index.commits === countOf(scratch, "HEAD"), "index every commit");
}

/** Of a process and its children. Nought where the system has no /proc. */
function residentMb(pid) {
  try {
    const own = Number(/VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, "utf8"))?.[1] ?? 0) / 1024;
    const children = readFileSync(`/proc/${pid}/task/${pid}/children`, "utf8").split(" ").filter(Boolean);
    return children.reduce((sum, child) => sum + residentMb(child), own);
  } catch {
    return 0;
  }
}

/** The first words of messages from all over the history. */
function queriesOf(scratch, fewest, most) {
  const messages = scratch.git("log", "--no-merges", "-z", "--format=%s %b").split("\0");
  const usable = messages.map((it) => it.match(/[A-Za-z]{3,}/g) ?? []).filter((words) => words.length >= fewest + 2);
  check(usable.length > 0, "have messages to take queries from");
  let turn = 0;
  return () => usable[(++turn * 7919) % usable.length].slice(0, most).join(" ");
}

function searches(scratch) {
  const [short, long] = [queriesOf(scratch, 3, 3), queriesOf(scratch, 10, 20)];
  const swapped = (query) => query.replace(/\b(\w{3})(\w)(\w)(?=\w)/, "$1$3$2");
  for (const [name, next] of [
    ["three words", short],
    ["three words, one with a typo", () => swapped(short())],
    ["a phrase", () => `"${short()}"`],
    ["twenty words", long],
  ]) {
    let found = 0;
    const { median } = inStarts(scratch, () => {
      const query = next();
      return timed(() => {
        found += scratch.git("why", "search", "--", query).length;
      });
    });
    check(found > 0, "find anything");
    report(`search for ${name}`, median, "starts", 3.5);
  }
}

function oneNewCommit(scratch) {
  let made = 0;
  const { median } = inStarts(scratch, () => {
    scratch.write("bench-note.txt", `note ${++made}\n`);
    scratch.git("add", "bench-note.txt");
    scratch.git("commit", "-qm", `Keep the quokka ledger at ${made}`);
    return timed(() => scratch.git("why", "index"));
  });
  check(scratch.git("why", "search", "quokka").includes(`ledger at ${made}`), "index the new commits");
  report("index one new commit", median, "starts", 5);
}
