// The half of a search that uses vectors. It is loaded only where there are any.
import { loadModelSettings } from "../../config/models.ts";
import { messageOf } from "../../support/errors.ts";
import { span } from "../../support/trace.ts";
import type { History } from "../history.ts";
import { modelFor } from "./connect.ts";
import { vectorFolder } from "./vector-files.ts";
import { COMMIT_BYTES, Vectors } from "./vectors.ts";

const LONGEST_WAIT_MS = 10_000;

interface Near {
  history: History;
  commit: number;
  cosine: number;
}

/** The commits nearest in meaning. Whatever goes wrong is a warning, and leaves the search to the keywords. */
export async function nearestCommits(
  text: string,
  passing: Map<History, Uint8Array>,
  limit: number,
  warnings: string[],
): Promise<Near[]> {
  const found: Near[] = [];
  let asked: { model: string; vector: number[] } | undefined;
  try {
    for (const [history, allowed] of passing) {
      const settings = await loadModelSettings(history.repo);
      const model = settings?.embedModel;
      // Only one model's cosines can be compared.
      if (!model || (asked && asked.model !== model)) continue;
      const vectors = await span("vectors.load", () => new Vectors(vectorFolder(history.repo, model)));
      if (vectors.count === 0) continue;
      const patience = { retries: 0, timeoutMs: Math.min(settings.timeoutMs, LONGEST_WAIT_MS) };
      asked ??= {
        model,
        vector: (await (await modelFor(history.repo, settings, { patience })).embed([text]))[0] ?? [],
      };
      const { vector } = asked;
      found.push(...(await span("vectors.rank", () => nearestIn(history, allowed, vectors, vector))));
    }
  } catch (error) {
    warnings.push(`ranked by keywords alone: ${messageOf(error)}`);
    return [];
  }
  return found.sort((a, b) => b.cosine - a.cosine).slice(0, limit);
}

/** For each row, the commit that it is about if that is `allowed`, or else -1. */
export function commitsOfRows(history: History, allowed: Uint8Array, vectors: Vectors): Int32Array {
  const { allHashes, hashBytes } = history;
  const keyOf = (commit: number): number => allHashes.readUIntBE(commit * hashBytes, COMMIT_BYTES);
  // Open addressing, as a Map of this many large numbers takes as long as the ranking.
  const slots = new Int32Array(history.count * 2 + 1).fill(-1);
  const slotOf = (key: number): number => {
    let slot = (key % slots.length) | 0;
    while (slots[slot] !== -1 && keyOf(slots[slot] ?? 0) !== key) slot = (slot + 1) % slots.length;
    return slot;
  };
  for (let commit = 0; commit < history.count; commit++) if (allowed[commit]) slots[slotOf(keyOf(commit))] = commit;
  return new Int32Array(vectors.count).map((_, row) => slots[slotOf(vectors.commitAt(row))] ?? -1);
}

function nearestIn(history: History, allowed: Uint8Array, vectors: Vectors, query: number[]): Near[] {
  const commits = commitsOfRows(history, allowed, vectors);
  const rows: number[] = [];
  for (let row = 0; row < commits.length; row++) if (commits[row] !== -1) rows.push(row);
  const best = new Map<number, Near>();
  try {
    for (const { row, cosine } of vectors.nearest(query, rows)) {
      const commit = commits[row] ?? 0;
      if (cosine > 0 && !best.has(commit)) best.set(commit, { history, commit, cosine });
    }
  } finally {
    vectors.close();
  }
  return [...best.values()];
}
