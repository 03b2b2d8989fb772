// Started by hooks/run.sh as `hook STEP GIT-DIR GIT-PID SHELL-PID`. Whatever goes wrong, the commit goes on.
import { closeSync } from "node:fs";
import { postCommit, preCommit, unstage } from "../../capture/commit/hooks.ts";
import { OPENING_QUERIES } from "../../capture/commit/opening.ts";
import { hookRepo } from "../../git/commit-state.ts";
import { Relay } from "../../git/relay.ts";
import { messageOf } from "../../support/errors.ts";
import { note } from "../report.ts";

async function runHook([step, gitDir = ".git", pid, shell]: string[]): Promise<void> {
  const repo = hookRepo(gitDir, process.env);
  if (step === "unstage") return unstage(repo, Number(pid));
  if (step === "post-commit") return postCommit(repo, Number(pid));
  // On Windows it is the shell that is slow to fork.
  if (shell && process.platform !== "win32") repo.relay = new Relay(repo.gitDir, shell, OPENING_QUERIES);
  const [warning, ...more] = await preCommit(repo, Number(pid)).finally(() => repo.relay?.finish());
  if (warning) note(more.length > 0 ? `${warning} (and ${more.length} more; see 'git why doctor HEAD')` : warning);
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
