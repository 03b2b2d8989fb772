import { loadSettings } from "../../config/settings.ts";
import { listChanges, type PastChange } from "../../git/changes.ts";
import type { Repo } from "../../git/repo.ts";
import type { FiledEntry } from "../../record/store.ts";
import type { Privacy } from "../distil/dialogue.ts";
import { Distiller } from "../distil/distiller.ts";
import { agentEntry } from "../entries.ts";
import { findExclusions } from "../exclusions.ts";
import { type RecordWrite, StagedRecords } from "../records.ts";
import { createRedactor } from "../redact/redactor.ts";
import { readStaged } from "../staged.ts";
import { transcriptWrites } from "../transcript.ts";
import { lastSkipTime } from "./skipped.ts";
import { type Survey, type SurveyOptions, surveyPast } from "./survey.ts";

export interface BackfillPlan extends Pick<Survey, "examined" | "skipped" | "warnings"> {
  /** Oldest first. */
  commits: { commit: string; subject: string; entries: FiledEntry[] }[];
  writes: RecordWrite[];
}

/** Works out the entries for past commits. It changes nothing but the cache. */
export async function planBackfill(repo: Repo, options: SurveyOptions): Promise<BackfillPlan> {
  const settings = await loadSettings(repo);
  const { explained, examined, skipped, warnings } = await surveyPast(repo, settings, options);
  const plan: BackfillPlan = { commits: [], writes: [], examined, skipped, warnings };
  if (!explained[0]) return plan;

  const presentName = await renamesSince(repo, explained[0].change);
  const paths = [
    ...new Set(
      explained.flatMap(({ change, attributions }) => attributions.map(({ file }) => presentName(change, file.path))),
    ),
  ];
  const { excluded } = findExclusions(repo, paths);
  const records = await StagedRecords.read(repo, await readStaged(repo, false), paths);
  const redact = await createRedactor(repo, settings, paths);
  const privacyAt = (now: number): Privacy => ({
    redact,
    keepsPrompts: settings.prompts,
    withheldBefore: lastSkipTime(repo, now),
  });
  for (const { change, attributions } of explained) {
    const { commit, subject, authored, authorTime: now, baseTime: base = 0 } = change;
    const distiller = new Distiller(attributions, privacyAt(now - 1), {
      now,
      base,
      subject,
      paths: change.files.map(({ path }) => path),
    });
    const entries = attributions.flatMap((attribution) => {
      const path = presentName(change, attribution.file.path);
      const entry = agentEntry(attribution, distiller.account(attribution), settings, { commit, authored });
      if (excluded.has(path) || records.knows(path, entry)) return [];
      records.add(path, [entry], settings.layout);
      return [{ path, entry }];
    });
    if (entries.length > 0) plan.commits.push({ commit, subject, entries });
  }
  const all =
    plan.commits.length > 0 && settings.transcripts ? explained.flatMap(({ attributions }) => attributions) : [];
  const transcripts = await transcriptWrites(
    repo,
    all,
    new Distiller(all, privacyAt(Date.now()), { now: 0, base: 0, paths: [] }),
  );
  return { ...plan, writes: [...records.writes(), ...transcripts] };
}

/** Gives the name that a file of a past commit has at HEAD, which is where its records belong. */
async function renamesSince(repo: Repo, oldest: PastChange): Promise<(change: PastChange, path: string) => string> {
  const history = (
    await listChanges(repo, ["--topo-order", "HEAD", ...(oldest.parent ? [`^${oldest.parent}`] : [])])
  ).reverse();
  const order = new Map(history.map(({ commit }, at) => [commit, at]));
  const renames = history.flatMap(({ files }, at) =>
    files.flatMap(({ oldPath, path }) => (oldPath ? [{ at, oldPath, path }] : [])),
  );
  return ({ commit }, path) => {
    const later = renames.filter(({ at }) => at > (order.get(commit) ?? history.length));
    return later.reduce((name, rename) => (rename.oldPath === name ? rename.path : name), path);
  };
}
