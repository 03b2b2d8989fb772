// Started by hooks/run.sh as `hook.js STEP GIT-DIR PID`. Whatever goes wrong, the commit goes on.
import { postCommit, preCommit, unstage } from "../../capture/commit/hooks.ts";
import { hookRepo } from "../../git/commit-state.ts";
import { messageOf } from "../../support/errors.ts";
import { note } from "../report.ts";

async function runHook([step, gitDir = ".git", pid]: string[]): Promise<void> {
  const repo = hookRepo(gitDir, process.env);
  if (step === "unstage") await unstage(repo, Number(pid));
  else if (step === "post-commit") await postCommit(repo, Number(pid));
  else {
    const [warning, ...more] = await preCommit(repo, Number(pid));
    if (warning) note(more.length > 0 ? `${warning} (and ${more.length} more; see 'git why doctor HEAD')` : warning);
  }
}

const args = process.argv.slice(2);
runHook(args).catch((error: unknown) => {
  note(`${args[0] === "pre-commit" ? "nothing recorded" : "could not tidy .why/"}: ${messageOf(error)}`);
});
