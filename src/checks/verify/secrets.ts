import type { SpanFinder } from "../../capture/redact/spans.ts";
import type { AuditedCommit } from "../../explain/audited.ts";
import { trailerValues } from "../../explain/log.ts";
import { type FilePatch, readPatches } from "../../git/patches.ts";
import type { Repo } from "../../git/repo.ts";
import { plainText } from "../../record/markdown.ts";
import { RECORDS_DIR } from "../../record/paths.ts";
import { inBatches } from "../../support/collections.ts";
import { linesWithSecrets } from "../builtin/secrets.ts";
import { type Problem, problem } from "./problem.ts";

const COMMITS_AT_ONCE = 500;
const FIX = "Revoke it. Then rewrite the commit without it: removing it in a later one leaves it in history.";

/** In every commit, not only at the tip, since merging publishes them all. The secret itself is never quoted. */
export async function publishedSecrets(
  repo: Repo,
  commits: readonly AuditedCommit[],
  find: SpanFinder,
): Promise<Problem[]> {
  const problems = commits.flatMap((audited) =>
    ["What", "Why"]
      .filter((key) => trailerValues(audited, key).some((value) => find(value).length > 0))
      .map((key) =>
        problem("secrets", `its ${key} trailer looks like it holds a secret`, FIX, { commit: audited.commit }),
      ),
  );
  for (const hashes of inBatches(
    commits.map(({ commit }) => commit),
    COMMITS_AT_ONCE,
  )) {
    for (const [commit, patches] of await readPatches(repo, hashes, [RECORDS_DIR])) {
      for (const { path, line } of secretLines(patches, find))
        problems.push(problem("secrets", "this looks like a secret", FIX, { commit, path, line }));
    }
  }
  return problems;
}

function secretLines(patches: FilePatch[], find: SpanFinder): { path: string; line: number }[] {
  const moved = new Set(patches.flatMap(({ removed }) => removed));
  return patches
    .filter(({ path }) => /\.md$/.test(path))
    .flatMap(({ path, added }) => {
      const texts = new Map(added.map(({ number, text }) => [number, text]));
      const words = added.map(({ number, text }) => ({ number, text: wordsOf(text) }));
      return linesWithSecrets(words, find)
        .filter((line) => !moved.has(texts.get(line) ?? ""))
        .map((line) => ({ path, line }));
    });
}

/** As it was said: without escapes, quote marks, tags, and the hashes that anchor an entry. */
function wordsOf(line: string): string {
  const bare = line.replace(/^> ?|\s?<!-- [\w-]{4} -->\s*$/g, "");
  return plainText(line.includes("why:entry") ? bare.replace(/ (?:id|lines|blob|commit)="[\da-z:,]*"/g, "") : bare);
}
