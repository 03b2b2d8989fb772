import type { Repo } from "../git/repo.ts";
import { listIndex } from "../git/staging.ts";
import { RECORDS_DIR, recordFile, sourceOf } from "../record/paths.ts";
import { applyWrites } from "./apply.ts";
import { StagedRecords } from "./records.ts";
import { readStaged } from "./staged.ts";

export interface Compaction {
  /** Fragments whose entries are now in their file's record. */
  folded: string[];
  /** Fragments that are damaged, or hold more than entries. */
  left: string[];
}

/** Folds the fragments that git tracks into the per-file records, and stages the result. */
export async function compact(repo: Repo, dryRun: boolean): Promise<Compaction> {
  const sources = (await listIndex(repo, [RECORDS_DIR])).flatMap(({ path }) => {
    const source = sourceOf(path);
    return source === undefined || recordFile(source) === path ? [] : [source];
  });
  const unique = [...new Set(sources)];
  const records = await StagedRecords.read(repo, await readStaged(repo, false), unique);
  const results = unique.map((source) => records.fold(source));
  if (!dryRun) await applyWrites(repo, records.writes());
  return { folded: results.flatMap(({ folded }) => folded), left: results.flatMap(({ left }) => left) };
}
