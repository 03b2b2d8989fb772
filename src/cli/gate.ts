// The part of the hooks that may reject a commit. It is loaded only where a team has turned that on.
import { readFileSync } from "node:fs";
import picocolors from "picocolors";
import { runsCode } from "../checks/check.ts";
import { readChecksFile } from "../checks/checks-file.ts";
import { type Detection, detect } from "../checks/committer.ts";
import { runChecks, UNTRUSTED } from "../checks/run.ts";
import { selectChecks } from "../checks/select.ts";
import { correctForm, PROVISIONAL_SUBJECT, trailerFaults } from "../checks/trailers.ts";
import { isTrusted } from "../checks/trust.ts";
import { loadSettings } from "../config/settings.ts";
import { commitsBroughtIn } from "../git/commit-state.ts";
import { messageTrailers } from "../git/message.ts";
import { stagedRange } from "../git/range.ts";
import type { Repo } from "../git/repo.ts";
import { CHECKS_FILE } from "../record/paths.ts";
import { note, reportError, writeError } from "./print.ts";
import { committerName, resultView, tally } from "./views/checks.ts";

/** Says only what needs attention. */
export async function passesChecks(repo: Repo, hookFile: string | undefined, amend: boolean): Promise<boolean> {
  try {
    const [file, who] = [readChecksFile(repo), await detect(repo)];
    const checks = selectChecks(file?.checks ?? [], who.committer);
    if (!file || checks.length === 0) return true;
    const results = await runChecks({ ...repo, env: usersEnvironment(repo.env) }, checks, {
      committer: who.committer,
      range: await stagedRange(repo, amend),
      base: file.base,
      trusted: checks.some(runsCode) && isTrusted(repo, file),
      hookFile,
      onCommands(names: string[]): void {
        // They may stage files.
        repo.relay?.forget();
        note(`running ${names.join(", ")}`);
      },
    });
    const withheld = results.filter((result) => result.note === UNTRUSTED).map(({ name }) => name);
    if (withheld.length > 0) note(`${UNTRUSTED}, so ${withheld.join(", ")} did not run; ${howToTrust(who)}`);
    const plain = picocolors.createColors(false);
    for (const result of results)
      if (["failed", "warned"].includes(result.status)) writeError(resultView(result, plain));
    if (results.every(({ status }) => status !== "failed")) return true;
    note(`commit rejected by ${CHECKS_FILE}, checking as ${committerName(who)}: ${tally(results)}`);
  } catch (error) {
    reportError(error);
    note("commit rejected, as the team's checks could not run");
  }
  return false;
}

/** Not a person's commit, and not one that only carries other commits over. */
export async function mustHaveTrailers(repo: Repo): Promise<boolean> {
  const broughtIn = await commitsBroughtIn(repo);
  if (broughtIn !== "unnamed" && broughtIn.length > 0) return false;
  // If that cannot be told, commit-msg says why.
  return detect(repo).then(
    ({ committer }) => committer === "agent",
    () => true,
  );
}

export async function hasValidTrailers(repo: Repo, messageFile: string): Promise<boolean> {
  const message = readFileSync(messageFile);
  const faults = PROVISIONAL_SUBJECT.test(message.toString())
    ? []
    : trailerFaults(await messageTrailers(repo, message));
  if (faults.length === 0 || !(await mustHaveTrailers(repo))) return true;
  const form = correctForm((await detect(repo)).agent, (await loadSettings(repo)).qac);
  note(`commit rejected, as an agent's commit needs four trailers here: ${faults.join("; ")}`);
  writeError(
    `Put these lines in the last paragraph of the message, together and in this order:\n\n${form.join("\n")}\n\n`,
  );
  writeError(`The message is kept in ${messageFile}.\n`);
  return false;
}

function howToTrust({ committer }: Detection): string {
  return `${committer === "agent" ? "ask your user to " : ""}read that file and run 'git why check --trust'`;
}

/** hooks/run.sh sets these aside while our own Node runs. */
function usersEnvironment({
  WHY_NODE_OPTIONS,
  WHY_CA_CERTS,
  WHY_TUNABLES,
  ...env
}: NodeJS.ProcessEnv): NodeJS.ProcessEnv {
  return {
    ...env,
    NODE_OPTIONS: WHY_NODE_OPTIONS || undefined,
    NODE_EXTRA_CA_CERTS: WHY_CA_CERTS || undefined,
    GLIBC_TUNABLES: WHY_TUNABLES || undefined,
  };
}
