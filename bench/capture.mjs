import { rmSync } from "node:fs";
import { join } from "node:path";
import { projectRoot } from "../scripts/scratch.mjs";
import { check, inStarts, report, timed } from "./measure.mjs";
import { createWorkload, USUAL, workOn } from "./workload.mjs";

const WITHOUT_HOOKS = ["-c", "core.hooksPath=/dev/null"];

/** What the hooks add to a commit of the staged change, which is then put back. */
function addedTime(scratch, { recorded, cold = true, editor = false }) {
  const commit = ["commit", "-qm", "Round totals", ...(editor ? ["--edit"] : [])];
  const run = (config) => timed(() => scratch.run("git", [...config, ...commit], { env: { GIT_EDITOR: "true" } }));
  const undo = () => {
    scratch.git("reset", "-q", "--soft", "HEAD^");
    if (recorded) scratch.git("restore", "--staged", "--worktree", ".why");
  };
  if (cold) rmSync(join(scratch.root, ".git/why"), { recursive: true, force: true });
  const bare = run(WITHOUT_HOOKS);
  undo();
  const hooked = run([]);
  const hasRecords = scratch.git("diff", "--name-only", "HEAD^", "HEAD", "--", ".why") !== "";
  check(hasRecords === recorded, recorded ? "get a record" : "stay without a record");
  undo();
  return hooked - bare;
}

function withWorkload(size, use) {
  const workload = createWorkload({ ...USUAL, ...size });
  try {
    use(workload.scratch, workload.session);
  } finally {
    workload.scratch.remove();
  }
}

export function agentCommit() {
  console.log("A commit with agent work, cold cache, adds");
  const measure = (name, scratch, how) => {
    const { median, p95 } = inStarts(scratch, () => addedTime(scratch, { recorded: true, ...how }));
    report(`${name}: median`, median, "starts", 3.5);
    report(`${name}: p95`, p95, "starts", 6);
  };
  withWorkload({}, (scratch) => {
    measure("usual size", scratch);
    measure("usual size, message edited", scratch, { editor: true });
  });
  for (const [name, key] of [
    ["recent sessions", "sessions"],
    ["MB of transcript", "transcriptMb"],
    ["staged files", "files"],
    ["entries per file", "entries"],
  ]) {
    withWorkload({ [key]: USUAL[key] * 10 }, (scratch) => measure(`${USUAL[key] * 10} ${name}`, scratch));
  }
}

export function personsCommit() {
  console.log("A commit with no recent session adds");
  for (const oldSessions of [200, 2000]) {
    withWorkload({ sessions: 0, oldSessions }, (scratch) => {
      const { median } = inStarts(scratch, () => addedTime(scratch, { recorded: false }));
      report(`${oldSessions} old sessions of nine agents`, median, "starts", 2);
    });
  }
}

export function hugeTranscript() {
  console.log("A 200 MB transcript");
  withWorkload({ transcriptMb: 200 }, (scratch, session) => {
    const capture = () => {
      const program = ["-r", join(projectRoot, "bench/usage.cjs"), join(projectRoot, "bin/git-why"), "capture"];
      const usage = JSON.parse(scratch.run("node", program).trim().split("\n").at(-1));
      check(scratch.git("diff", "--cached", "--name-only", "--", ".why") !== "", "get a record");
      return usage;
    };
    report("memory of the first capture", capture().peakMb, "MB", 200);
    scratch.git("commit", "-qm", "Round totals");
    workOn(session, [0], 2);
    scratch.git("add", "-A");
    const { readMb } = capture();
    if (readMb !== undefined) report("read by the next capture, its own code included", readMb, "MB", 10);
    scratch.git("restore", "--staged", "--worktree", ".why");
    const { median } = inStarts(scratch, () => addedTime(scratch, { recorded: true, cold: false }));
    report("added to the next commit", median, "starts");
  });
}
