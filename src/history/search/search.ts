import { isAtOrBelow } from "../../git/paths.ts";
import type { Repo } from "../../git/repo.ts";
import { UsageError } from "../../support/errors.ts";
import { span } from "../../support/trace.ts";
import { clusterOf } from "../clusters.ts";
import type { History } from "../history.ts";
import { hasVectors } from "../models/vector-files.ts";
import { withHistories } from "../open.ts";
import type { Watcher } from "../update.ts";
import { Corpus } from "./corpus.ts";
import type { Filters } from "./filters.ts";
import { keywordHits, type Scope, scopeOf } from "./keywords.ts";
import { parseQuery, type Query } from "./query.ts";
import type { Hit } from "./rank.ts";
import { describe, type SearchResult } from "./results.ts";

export interface SearchOptions extends Filters, Watcher {
  limit: number;
  /** Use no model, even if one is configured. */
  offline?: boolean;
}

export interface Searched {
  results: SearchResult[];
  /** "hybrid" when a model's vectors took part. */
  ranking: "keyword" | "hybrid";
  /** Words that history lacks, and what they were taken for. */
  corrections: { typed: string; meant: string }[];
  warnings: string[];
}

/** A commit, with its docs that hold any of the words, best first. */
export interface Match {
  history: History;
  commit: number;
  score: number;
  hits: Hit[];
}

/** The usual constant of reciprocal rank fusion. */
const FUSION_OFFSET = 60;
const FUSED_RANKS = 50;

export function search(repos: readonly Repo[], text: string, options: SearchOptions): Promise<Searched> {
  return withHistories(repos, options, async (histories) => {
    const corpus = new Corpus(histories);
    const scope = await span("search.filter", () => scopeOf(histories, options));
    const query = await span("search.parse", () => parseQuery(text, corpus));
    if (query.weights.size === 0)
      throw new UsageError(
        "the query has no word to search for",
        "single letters, signs, and words as common as 'the' and 'why' are not indexed",
      );
    const { matches, ...how } = await findMatches(corpus, { text, query }, scope, options);
    const results = await span("search.describe", () => describe(corpus, query, scope, matches));
    const unknown = (options.paths ?? []).filter(
      (path) => matches.length === 0 && !histories.some(({ files }) => files.some((file) => isAtOrBelow(file, path))),
    );
    how.warnings.push(...unknown.map((path) => `no commit changes '${path}'`));
    const corrections = query.words.flatMap(({ word, meant }) => (meant ? { typed: word, meant } : []));
    return { results, corrections, ...how };
  });
}

export async function findMatches(
  corpus: Corpus,
  { text, query }: { text: string; query: Query },
  scope: Scope,
  { limit, offline }: SearchOptions,
): Promise<Pick<Searched, "ranking" | "warnings"> & { matches: Match[] }> {
  const warnings: string[] = [];
  const mayFuse = !offline && corpus.histories.some(({ repo }) => hasVectors(repo));
  const wanted = mayFuse ? Math.max(limit, FUSED_RANKS) : limit;
  const byWords = (asked: Query): Promise<Hit[]> =>
    span("search.rank", () => keywordHits(corpus, asked, scope, wanted));
  let hits = await byWords(query);
  const isExact = query.phrases.length > 0 && hits.length > 0;
  if (query.phrases.length > 0 && !isExact) {
    hits = await byWords({ ...query, phrases: [] });
    if (hits.length > 0)
      warnings.push("no message or entry holds the quoted phrase, so its words were searched for apart");
  }
  const matches = byCommit(corpus, hits);
  const near =
    mayFuse && !isExact
      ? await (await import("../models/nearest.ts")).nearestCommits(text, scope.passing, wanted, warnings)
      : [];
  const ranked = near.length > 0 ? fused(corpus, matches, near) : matches;
  return { matches: oncePerCluster(ranked, limit), ranking: near.length > 0 ? "hybrid" : "keyword", warnings };
}

function byCommit(corpus: Corpus, hits: readonly Hit[]): Match[] {
  const matches = new Map<string | number, Match>();
  for (const hit of hits) {
    const { history, commit } = corpus.placeOf(hit.doc);
    const key = corpus.keyOf({ history, commit });
    const match = matches.get(key) ?? { history, commit, score: hit.score, hits: [] };
    // Two clones of one project share commits, which are shown once.
    if (match.history === history) match.hits.push(hit);
    matches.set(key, match);
  }
  return [...matches.values()];
}

function fused(corpus: Corpus, byWords: Match[], byMeaning: Pick<Match, "history" | "commit">[]): Match[] {
  const matches = new Map<string | number, Match>();
  for (const ranking of [byWords, byMeaning]) {
    for (const [rank, found] of ranking.entries()) {
      const key = corpus.keyOf(found);
      const match = matches.get(key) ?? { hits: [], ...found, score: 0 };
      matches.set(key, { ...match, score: match.score + 1 / (FUSION_OFFSET + rank + 1) });
    }
  }
  return [...matches.values()].sort((a, b) => b.score - a.score);
}

function oncePerCluster(matches: readonly Match[], limit: number): Match[] {
  const kept: Match[] = [];
  const covered = new Set<string>();
  for (const match of matches) {
    const { history, commit } = match;
    if (kept.length >= limit) break;
    if (covered.has(history.hashOf(commit))) continue;
    for (const member of clusterOf(history, commit)) covered.add(history.hashOf(member));
    kept.push(match);
  }
  return kept;
}
