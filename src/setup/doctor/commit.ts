import { skippedTest } from "../../capture/backfill/skipped.ts";
import { surveyPast } from "../../capture/backfill/survey.ts";
import { journalNoteFor } from "../../capture/journal.ts";
import { loadSettings } from "../../config/settings.ts";
import { type CommitFacts, commitFacts } from "../../git/commit-state.ts";
import { readCommits } from "../../git/history.ts";
import type { Repo } from "../../git/repo.ts";
import { EntryLocator } from "../../record/arrivals.ts";
import { counted } from "../../support/text.ts";
import { type Finding, ok, warning } from "./finding.ts";

const NO_HOOK =
  "no hook of this clone saw it: it was made elsewhere, before 'git why init', with hooks switched off " +
  "or --no-verify, or by a rebase or cherry-pick (or the log in .git/why/ was deleted)";

/** Says what the commit with this whole hash got, or why it got nothing. */
export async function explainCommit(repo: Repo, hash: string): Promise<Finding[]> {
  const subject = `commit ${hash.slice(0, 8)}`;
  const [facts, [commit]] = [await commitFacts(repo, hash), await readCommits(repo, [hash])];
  if (!facts || !commit) return [];
  const [entries = []] = await (await EntryLocator.open(repo)).entriesOf([hash]);
  const note = journalNoteFor(repo, facts);
  if (entries.length > 0) {
    const told = note?.recorded && note.summary.includes("; ") ? `; the hook said: ${note.summary}` : "";
    return [ok(subject, `has ${counted(entries.length, "entry", "entries")}${told}`)];
  }
  const skipped = skippedTest(repo)({ ...facts, commit: hash, subject: commit.subject });
  const cause = skipped ? "GIT_WHY_SKIP was set" : causeOf(facts, note);
  const survey = await surveyPast(repo, await loadSettings(repo), { revisions: [hash] });
  const writers = [
    ...new Set(survey.explained.flatMap(({ attributions }) => attributions.map(({ session }) => session.tool))),
  ];
  if (writers.length === 0) return [ok(subject, `has no record: ${cause}`)];
  return [
    warning(
      subject,
      `has no record, though ${writers.join(" and ")} wrote part of it: ${cause}`,
      `run 'git why backfill ${hash.slice(0, 8)}'`,
    ),
  ];
}

function causeOf({ parents }: CommitFacts, note: ReturnType<typeof journalNoteFor>): string {
  if (note?.recorded) return "the hook staged entries, but they were taken out again before or after the commit";
  return note?.summary ?? (parents.length > 1 ? "it is a merge, whose lines were written in other commits" : NO_HOOK);
}
