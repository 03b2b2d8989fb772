import { refuseIgnoredRecords } from "../../capture/apply.ts";
import { findExclusions } from "../../capture/exclusions.ts";
import { patternSpans } from "../../capture/redact/patterns.ts";
import { runsCode } from "../../checks/check.ts";
import { readChecksFile } from "../../checks/checks-file.ts";
import { isTrusted } from "../../checks/trust.ts";
import { loadSettings, unknownSettings } from "../../config/settings.ts";
import { resolveCommit } from "../../git/objects.ts";
import type { Repo } from "../../git/repo.ts";
import { ATTRIBUTES_FILE, CHECKS_FILE } from "../../record/paths.ts";
import { forgottenTest, readWithForgotten } from "../../record/store.ts";
import { UserError } from "../../support/errors.ts";
import { placeInside, readIfPresent } from "../../support/files.ts";
import { counted } from "../../support/text.ts";
import { checkAgents } from "./agents.ts";
import { explainCommit } from "./commit.ts";
import { attempt, type Finding, ok, warning } from "./finding.ts";
import { checkHooks } from "./hooks.ts";

/** Checks all that capture depends on, then says what became of `revision`, which is HEAD unless given. */
export async function diagnose(repo: Repo, revision?: string): Promise<Finding[]> {
  const commit = await resolveCommit(repo, revision ?? "HEAD");
  if (revision && !commit) throw new UserError(`'${revision}' is not a commit`);
  return [
    ...(await attempt("hooks", () => checkHooks(repo))),
    ...(await attempt("settings", () => checkSettings(repo))),
    ...(await attempt("checks", async () => checkChecks(repo))),
    ...(await attempt("records", () => checkRecords(repo))),
    ...(await attempt("sessions", () => checkAgents(repo))),
    ...(await attempt("mcp", async () => (await import("./server.ts")).checkServer(repo))),
    ...(commit ? await attempt("commit", () => explainCommit(repo, commit)) : []),
  ];
}

async function checkSettings(repo: Repo): Promise<Finding[]> {
  patternSpans((await loadSettings(repo)).redact);
  findExclusions(repo, ["README.md"]);
  const unknown = (await unknownSettings(repo)).map((key) =>
    warning("settings", `${key} has no effect`, "check its spelling and where it is set"),
  );
  return unknown.length > 0 ? unknown : [ok("settings", "all valid")];
}

function checkChecks(repo: Repo): Finding[] {
  const file = readChecksFile(repo);
  if (!file) return [];
  if (!file.checks.some(runsCode) || isTrusted(repo, file))
    return [ok("checks", `${file.checks.length} in ${CHECKS_FILE}`)];
  return [
    warning("checks", `the hook does not run the commands in ${CHECKS_FILE}`, "read them, then: git why check --trust"),
  ];
}

async function checkRecords(repo: Repo): Promise<Finding[]> {
  const attributes = readIfPresent(placeInside(repo.root, ATTRIBUTES_FILE));
  await refuseIgnoredRecords(repo);
  const { entries, damage } = await readWithForgotten(repo, "all");
  const findings = damage.map(({ file, line, message }) =>
    warning("records", `${file}:${line}: ${message}`, `mend it by hand; 'git log -p -- ${file}' has every version`),
  );
  const isForgotten = await forgottenTest(repo);
  for (const { path, entry } of entries.filter(({ entry }) => isForgotten(entry.id))) {
    findings.push(
      warning("records", `a merge has brought a forgotten entry back to ${path}`, `git why forget ${entry.id}`),
    );
  }
  if (attributes && !attributes.includes("merge=union")) {
    findings.push(
      warning("records", "merges will conflict in them", `put '*.md merge=union' back into ${ATTRIBUTES_FILE}`),
    );
  }
  return findings.length > 0
    ? findings
    : [ok("records", `${counted(entries.length, "entry", "entries")}, none damaged`)];
}
