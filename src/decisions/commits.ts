import { changedFilesOf } from "../git/changes.ts";
import type { ChangedFile } from "../git/diff.ts";
import { commitsChanging, readCommits } from "../git/history.ts";
import type { Repo } from "../git/repo.ts";
import { EntryLocator } from "../record/arrivals.ts";
import { entryJson } from "../record/json.ts";
import { isUnderRecords, RECORDS_DIR } from "../record/paths.ts";
import type { Plan } from "../record/plan/plan.ts";
import { readRecords } from "../record/store.ts";
import { escapeRegExp } from "../support/text.ts";

/** What the commits that are linked to a plan did. */
export interface Work {
  /** Oldest first. */
  commits: { commit: string; date: string; subject: string }[];
  files: { path: string; status: ChangedFile["status"] }[];
  /** The test commands that their entries tell of, each with its last result. */
  tests: string[];
}

/** A commit is linked by the entries that it brought, so this holds after a rebase or a squash too. */
export async function linkedWork(repo: Repo, { name, kind }: Pick<Plan, "name" | "kind">): Promise<Work> {
  const candidates = await commitsChanging(repo, `why:entry .* ${kind}="${escapeRegExp(name)}"`, RECORDS_DIR);
  const heads = candidates.length > 0 ? await (await EntryLocator.open(repo)).everAdded(candidates) : [];
  const hashes = candidates.filter((_, at) => heads[at]?.some(({ attributes }) => attributes[kind] === name));
  if (hashes.length === 0) return { commits: [], files: [], tests: [] };
  const changes = await changedFilesOf(repo, hashes);
  const files = new Map<string, ChangedFile["status"]>();
  for (const { path, status } of hashes.flatMap((hash) => changes.get(hash) ?? [])) {
    if (!isUnderRecords(path) && !(status === "modified" && files.has(path))) files.set(path, status);
  }
  const entries = (await readRecords(repo, "all", "HEAD")).entries.filter(
    ({ entry }) => entry.attributes[kind] === name,
  );
  const lines = entries
    .toReversed()
    .flatMap(({ entry, path }) => entryJson(entry, path).sections.Verification?.split("\n") ?? []);
  const tests = new Map(lines.map((line) => [line.replace(/ — \w+$/, ""), line.replace(/^- /, "")]));
  return {
    commits: (await readCommits(repo, hashes)).map(({ commit, date, subject }) => ({ commit, date, subject })),
    files: [...files].map(([path, status]) => ({ path, status })),
    tests: [...tests.values()],
  };
}
