import { commitsChanging } from "../git/history.ts";
import type { Repo } from "../git/repo.ts";
import { withoutEntries } from "../record/edit.ts";
import { turnKey } from "../record/entry.ts";
import { forgottenFile, fragmentFolder, RECORDS_DIR, recordFile } from "../record/paths.ts";
import { type FiledEntry, filesInWorkTree, readWithForgotten } from "../record/store.ts";
import { UserError } from "../support/errors.ts";
import { placeInside, removeWithEmptyFolders, replaceFile } from "../support/files.ts";
import { decodeText } from "../support/text.ts";
import { applyWrites } from "./apply.ts";
import { StagedRecords } from "./records.ts";
import { readStaged } from "./staged.ts";
import { blankedTranscript } from "./transcript.ts";

export interface Forgetting {
  forgotten: FiledEntry[];
  /** Entries that stay and hold the same prompt. */
  sameTurn: FiledEntry[];
  /** The commits that brought the entries in, oldest first. */
  commits: string[];
}

/** Takes an entry, or all of its turn, out of the work tree and the index. A marker keeps it from coming back. */
export async function forget(repo: Repo, id: string, wholeTurn: boolean): Promise<Forgetting> {
  const { entries } = await readWithForgotten(repo, "all");
  const named = theEntry(entries, id);
  const turn = entries.filter(({ entry }) => turnKey(entry) === turnKey(named.entry));
  const forgotten = wholeTurn ? turn : [named];
  const ids = new Set(forgotten.map(({ entry }) => entry.id));
  const sources = [...new Set(forgotten.map(({ path }) => path))];

  const records = await StagedRecords.read(repo, await readStaged(repo, false), sources);
  for (const { path, entry } of forgotten) records.remove(path, [entry]);
  const markers = [...ids].map((each) => ({ path: forgottenFile(each), content: Buffer.alloc(0) }));
  await applyWrites(repo, [...records.writes(), ...markers, ...(await blankedTranscript(repo, named.entry))]);
  removeUnstaged(repo, sources, ids);

  const commits = await commitsChanging(repo, [...ids].map((each) => `id="${each}"`).join("|"), RECORDS_DIR);
  return { forgotten, sameTurn: turn.filter((filed) => !forgotten.includes(filed)), commits };
}

function theEntry(entries: FiledEntry[], id: string): FiledEntry {
  const [found, other] = id.length < 4 ? [] : entries.filter(({ entry }) => entry.id.startsWith(id));
  if (other) throw new UserError(`more than one entry's id starts with '${id}'`, { hint: "give more of it" });
  if (found) return found;
  throw new UserError(`there is no entry '${id}'`, { hint: "'git why show FILE' prints each entry's id first" });
}

/** The work tree may have copies that the index never had. */
function removeUnstaged(repo: Repo, sources: string[], ids: Set<string>): void {
  for (const stored of filesInWorkTree(
    repo,
    sources.flatMap((path) => [recordFile(path), fragmentFolder(path)]),
  )) {
    const text = "content" in stored ? decodeText(stored.content) : "";
    const rest = withoutEntries(text, ids);
    if (rest === text) continue;
    const place = placeInside(repo.root, stored.file);
    if (rest.trim() === "") removeWithEmptyFolders(repo.root, place);
    else replaceFile(place, rest);
  }
}
