import type { CapturePlan } from "../capture/plan.ts";
import { StagedRecords } from "../capture/records.ts";
import type { Repo } from "../git/repo.ts";
import { turnKey } from "../record/entry.ts";
import type { FiledEntry } from "../record/store.ts";

/** The entries that the next commit would carry: those it would add, and those that are staged already. */
export async function stagedEntries(repo: Repo, { change, entries }: CapturePlan): Promise<FiledEntry[]> {
  const paths = change.files.map(({ path }) => path);
  const records = await StagedRecords.read(repo, change, paths);
  const waiting = paths.flatMap((path) => records.uncommitted(path).map((entry) => ({ path, entry })));
  const keyOf = ({ path, entry }: FiledEntry): string => `${path} ${turnKey(entry)}`;
  const renewed = new Set(entries.map(keyOf));
  return [...entries, ...waiting.filter((filed) => !renewed.has(keyOf(filed)))];
}
