// The half of a search that uses vectors. It is loaded only where there are any.
import { loadModelSettings } from "../../config/models.ts";
import { messageOf } from "../../support/errors.ts";
import { span } from "../../support/trace.ts";
import type { History } from "../history.ts";
import { modelFor } from "./connect.ts";
import { vectorFolder } from "./vector-files.ts";
import { Vectors } from "./vectors.ts";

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

function nearestIn(history: History, allowed: Uint8Array, vectors: Vectors, query: number[]): Near[] {
  const commits = vectors.commitsIn(history, allowed);
  const best = new Map<number, Near>();
  try {
    for (const { row, cosine } of vectors.nearest(query, commits)) {
      const commit = commits[row] ?? 0;
      if (cosine > 0 && !best.has(commit)) best.set(commit, { history, commit, cosine });
    }
  } finally {
    vectors.close();
  }
  return [...best.values()];
}
