import { findExclusions, handWritten, saysItIsGenerated } from "../../capture/exclusions.ts";
import { type ChangedFile, readVersions } from "../../git/diff.ts";
import type { Repo } from "../../git/repo.ts";
import { inBatches } from "../../support/collections.ts";

const FILES_AT_ONCE = 50;

/** The changes that capture makes entries for. To ask one of any other would fail an honest commit. */
export async function recordable(repo: Repo, files: readonly ChangedFile[]): Promise<Set<ChangedFile>> {
  const named = handWritten(repo, [...new Set(files.map(({ path }) => path))]);
  const candidates = files.filter(({ path, regular }) => regular && named.has(path));
  const kept = new Set<ChangedFile>();
  for (const batch of inBatches(candidates, FILES_AT_ONCE)) {
    const texts = await textsOf(repo, batch);
    const { wanted } = findExclusions(
      repo,
      batch.map(({ path }) => path),
    );
    for (const file of batch) {
      const [before, after] = [texts.get(file.oldId ?? ""), texts.get(file.newId ?? "")];
      const text = file.newId ? after : before;
      if (text === undefined || (!wanted.has(file.path) && saysItIsGenerated(text.split("\n", 10)))) continue;
      if (file.status !== "modified" || wordsOf(before ?? "") !== wordsOf(text)) kept.add(file);
    }
  }
  return kept;
}

/** By blob id. What git takes for binary has none. */
async function textsOf(repo: Repo, files: readonly ChangedFile[]): Promise<Map<string, string>> {
  const texts = [...(await readVersions(repo, files))].filter(([, content]) => !content.subarray(0, 8000).includes(0));
  return new Map(texts.map(([id, content]) => [id, content.toString()]));
}

/** Without indentation and blank lines, which are no evidence of who wrote them. */
function wordsOf(text: string): string {
  return text
    .split("\n")
    .map((line) => line.trim())
    .filter(Boolean)
    .join("\n");
}
