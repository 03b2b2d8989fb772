import { loadSettings } from "../config/settings.ts";
import type { Repo } from "../git/repo.ts";
import { plansToLink } from "../record/plan/active.ts";
import { UsageError, UserError } from "../support/errors.ts";
import { counted } from "../support/text.ts";
import { currentTime } from "../support/time.ts";
import { statedEntry } from "./entries.ts";
import { findExclusions, IGNORE_FILE } from "./exclusions.ts";
import { type CapturePlan, emptyPlan, selectFiles } from "./plan.ts";
import { StagedRecords } from "./records.ts";
import { createRedactor } from "./redact/redactor.ts";
import { readDiffs, readStaged } from "./staged.ts";

/** Works out the entries that give a person's own reason, or an `agent`'s, for the staged files at or below `paths`. */
export async function planStated(
  repo: Repo,
  reason: string,
  paths: readonly string[],
  agent?: string,
): Promise<CapturePlan> {
  if (reason.trim() === "") throw new UsageError("the reason is empty", "say why: git why capture -m 'TEXT'");
  const [change, settings] = await Promise.all([readStaged(repo, false), loadSettings(repo)]);
  const unmatched = paths.find((path) => selectFiles(change.files, [path]).length === 0);
  if (unmatched || change.files.length === 0) {
    throw new UserError(unmatched ? `nothing is staged for '${unmatched}'` : "nothing is staged", {
      hint: "stage the change with 'git add' first",
    });
  }
  const staged = selectFiles(change.files, paths);
  const { excluded } = findExclusions(
    repo,
    staged.map(({ path }) => path),
  );
  const files = staged.filter(({ path }) => !excluded.has(path) || paths.includes(path));
  if (files.length === 0) {
    throw new UserError(`every staged file is generated or listed in ${IGNORE_FILE}`, {
      hint: "name a file to record a reason for it all the same",
    });
  }
  const sources = files.map(({ path }) => path);
  const [records, diffs, redact] = await Promise.all([
    StagedRecords.read(repo, change, sources),
    readDiffs(repo, change, files),
    createRedactor(repo, settings, sources),
  ]);
  const [text, plans] = [redact(reason), await plansToLink(repo, change.records.sinceBase)];
  const entries = files
    .map((file) => ({
      path: file.path,
      entry: statedEntry(file, diffs.get(file.path), text, currentTime(repo.env), plans.names, agent),
    }))
    .filter(({ path, entry }) => !records.knows(path, entry));
  for (const { path, entry } of entries) records.add(path, [entry], settings.layout);
  const summary = entries[0] ? `your reason for ${counted(entries.length, "file")}` : "that reason is recorded already";
  return { ...emptyPlan(change), entries, writes: records.writes(), summary, warnings: plans.notes };
}
