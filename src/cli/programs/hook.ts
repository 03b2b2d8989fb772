// Started by hooks/run.sh as `hook STEP GIT-DIR GIT-PID SHELL-PID FILE`, where FILE is the hook's or the message's.
// Whatever goes wrong with capture, the commit goes on.
import { closeSync } from "node:fs";
import { isAmend, postCommit, preCommit, unstage } from "../../capture/commit/hooks.ts";
import { OPENING_QUERIES } from "../../capture/commit/opening.ts";
import { PendingCommit } from "../../capture/commit/pending.ts";
import { hasChecks, requiresTrailers } from "../../checks/policy.ts";
import { hookRepo } from "../../git/commit-state.ts";
import { Relay } from "../../git/relay.ts";
import type { Repo } from "../../git/repo.ts";
import { messageOf } from "../../support/errors.ts";
import { note, reportError, writeOut } from "../print.ts";

type Gate = typeof import("../gate.ts");

async function runHook([step, gitDir = ".git", pid, shell, file]: string[]): Promise<void> {
  const repo = hookRepo(gitDir, process.env);
  if (step === "unstage") return unstage(repo, Number(pid));
  if (step === "post-commit") return postCommit(repo, Number(pid));
  if (step === "commit-msg") return void (await passes((gate) => gate.hasValidTrailers(repo, file ?? "")));
  // On Windows it is the shell that is slow to fork.
  if (shell && process.platform !== "win32") repo.relay = new Relay(repo.gitDir, shell, OPENING_QUERIES);
  await checkAndRecord(repo, Number(pid), file).finally(() => repo.relay?.finish());
}

async function checkAndRecord(repo: Repo, pid: number, hookFile: string | undefined): Promise<void> {
  const checks = async (gate: Gate): Promise<boolean> => gate.passesChecks(repo, hookFile, await isAmend(repo, pid));
  if (hasChecks(repo) && !(await passes(checks))) return;
  const needsTrailers = (await requiresTrailers(repo)) && (await (await import("../gate.ts")).mustHaveTrailers(repo));
  try {
    const [warning, ...more] = await preCommit(repo, pid, needsTrailers);
    if (warning) note(more.length > 0 ? `${warning} (and ${more.length} more; see 'git why doctor HEAD')` : warning);
  } finally {
    if (needsTrailers) new PendingCommit(repo, pid).requireTrailers();
  }
}

/** The shell that reads our output is told to reject first, so that a crash or a kill lets nothing through. */
async function passes(test: (gate: Gate) => Promise<boolean>): Promise<boolean> {
  writeOut("trap 'exit 42' EXIT\n");
  const passed = await test(await import("../gate.ts")).catch((error: unknown) => !reportError(error));
  if (passed) writeOut("trap - EXIT\n");
  return passed;
}

const args = process.argv.slice(2);
runHook(args)
  .catch((error: unknown) => {
    note(`${args[0] === "pre-commit" ? "nothing recorded" : "could not tidy .why/"}: ${messageOf(error)}`);
  })
  .then(() => {
    // The shell that reads this ends here, and the commit goes on.
    closeSync(1);
    process.exit(0);
  });
