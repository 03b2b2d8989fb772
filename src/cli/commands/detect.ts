import type { Command } from "commander";
import { type Detection, detect, detectCommitter } from "../../checks/committer.ts";
import { openRepo } from "../../git/repo.ts";
import { oneLine } from "../../support/text.ts";
import { printJson, printLine } from "../print.ts";

export function define(program: Command): void {
  program
    .command("detect")
    .summary("say whether a person, an agent or CI is committing")
    .description(
      "Prints human, agent or ci, and the evidence. The first of these decides: GIT_WHY_COMMITTER, AGENT_MODE=1, " +
        "a variable that an agent sets, one listed in why.agentVariable, a variable that a CI service sets.",
    )
    .option("--json", "print JSON")
    .action(async (options: { json?: boolean }) => {
      // Outside a repository there is only no team's list.
      const repo = await openRepo().catch(() => undefined);
      const found = repo ? await detect(repo) : detectCommitter(process.env, []);
      if (options.json) printJson(found);
      else printLine(oneLine(`${found.committer}${found.agent ? ` (${found.agent})` : ""}: ${evidenceOf(found)}`));
    });
}

function evidenceOf({ evidence: { source, variable } }: Detection): string {
  if (source === "none") return "no variable of an agent or of CI is set";
  return `${variable ?? "its variable"} is set${source === "team" ? ", which why.agentVariable lists" : ""}`;
}
