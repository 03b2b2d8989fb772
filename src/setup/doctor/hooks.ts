import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { runHook } from "../../git/hooks.ts";
import type { Repo } from "../../git/repo.ts";
import { readIfPresent } from "../../support/files.ts";
import { COMMIT_HOOKS, type CommitHook, KEEPER_HOOK } from "../block.ts";
import { hookState } from "../hook-state.ts";
import { needsKeeper } from "../hooks.ts";
import { isSetUp, launchesThisPackage } from "../launcher.ts";
import { activeSite, managerOf, type Site, shownPath } from "../sites.ts";
import { type Finding, ok, problem, warning } from "./finding.ts";

const RUN_INIT = "run 'git why init'";

export async function checkHooks(repo: Repo): Promise<Finding[]> {
  if (!isSetUp(repo.commonDir)) return [problem("hooks", "git-why is not set up in this clone", RUN_INIT)];
  const site = await activeSite(repo);
  if (site.underHusky && !managerOf(site)) {
    const message = "core.hooksPath points at husky, which is not installed in this worktree, so git runs no hooks";
    return [problem("hooks", message, "run 'npx husky', then 'git why init'")];
  }
  // Just what the next `git add` would do.
  if (COMMIT_HOOKS.some((hook) => hookState(site, hook) === "rewritten")) await runHook(repo, KEEPER_HOOK, ["0", "0"]);
  const findings: Finding[] = [];
  for (const hook of COMMIT_HOOKS) findings.push(await checkHook(repo, site, hook));
  if (needsKeeper(site) && ["missing", "inactive"].includes(hookState(site, KEEPER_HOOK))) {
    findings.push(warning(KEEPER_HOOK, "missing, so installing a hook manager would end capture", RUN_INIT));
  }
  if (!launchesThisPackage(repo)) {
    findings.push(warning("hooks", "they were set up by another copy or version of git-why", RUN_INIT));
  }
  return findings;
}

async function checkHook(repo: Repo, site: Site, hook: CommitHook): Promise<Finding> {
  const file = shownPath(repo, join(site.folder, hook));
  switch (hookState(site, hook)) {
    case "installed":
      return probe(repo, site, hook, file);
    case "preceded":
      return problem(hook, `${file} has lines above git-why's, which may run twice or end the hook early`, RUN_INIT);
    case "inactive":
      return problem(hook, `git does not run ${file}`, site.underHusky ? "run 'npx husky'" : RUN_INIT);
    default:
      return problem(hook, `${file} does not call git-why`, RUN_INIT);
  }
}

/** Git starts the hook; git-why's block answers and ends it, so that none of the user's own lines run. */
async function probe(repo: Repo, site: Site, hook: CommitHook, file: string): Promise<Finding> {
  const folder = mkdtempSync(join(tmpdir(), "git-why-"));
  try {
    const [answerFile, messageFile] = [join(folder, "answer"), join(folder, "message")];
    writeFileSync(messageFile, "");
    const result = await runHook(repo, hook, hook.endsWith("-msg") ? [messageFile] : [], { GIT_WHY_PROBE: answerFile });
    if (!result) return warning(hook, `${file} looks right, but git 2.36 or later is needed to try it`);
    const answer = readIfPresent(answerFile)?.toString().trim();
    if (!answer?.startsWith(hook)) {
      const said = result.stderr.trim().split("\n")[0];
      const fix = site.underHusky
        ? "see that HUSKY=0 is set neither in your shell nor in ~/.config/husky/init.sh"
        : RUN_INIT;
      return problem(hook, `git did not reach git-why through ${file}${said ? `: ${said}` : ""}`, fix);
    }
    if (answer === hook) return problem(hook, "no Node.js 20 or later was found", `install one and ${RUN_INIT}`);
    return ok(hook, `reached through ${file}`);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
