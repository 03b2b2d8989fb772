import { groupBy } from "../../support/collections.ts";
import { mappedAuthors } from "../authors.ts";
import { clusterOf } from "../clusters.ts";
import type { Category, Doc } from "../store/layout.ts";
import type { Corpus } from "./corpus.ts";
import { type Excerpt, excerptOf, highlighted } from "./excerpt.ts";
import type { Scope } from "./keywords.ts";
import type { Query } from "./query.ts";
import type { Match } from "./search.ts";

export interface SearchResult {
  commit: string;
  /** The top of its work tree. */
  repo: string;
  author: string;
  email: string;
  date: string;
  subject: string;
  category: Category;
  /** Comparable within one search only. */
  score: number;
  /** From the commit's message, an entry, a model's summary or a plan; or the names of its files, or words of its diff. */
  excerpt: Excerpt & { from: "message" | "entry" | "summary" | "plan" | "paths" | "diff" };
  /** The best of the commit's entries, and how many it has. */
  entry: { id: string; path: string; title: string; of: number } | null;
  /** The plan or investigation to which the commit added what matched. */
  plan: Doc["plan"] | null;
  /** Model-written. */
  summary: { text: string; model: string } | null;
  /** The module of a mega commit that matched. */
  part: string | null;
  /** The other micro commits of its run. */
  cluster: string[];
}

const EXCERPT_LENGTH = 220;
const MOST_NAMED = 5;

/** How much each term of a query says. */
export function termWeights(corpus: Corpus, { weights }: Query): Map<string, number> {
  return new Map([...weights].map(([term, weight]) => [term, weight * corpus.rarity(term)]));
}

export async function describe(corpus: Corpus, query: Query, scope: Scope, matches: Match[]): Promise<SearchResult[]> {
  const weights = termWeights(corpus, query);
  const people = await authorsOf(matches);
  const results: SearchResult[] = [];
  for (const match of matches) {
    const { history, commit, score } = match;
    const cluster = clusterOf(history, commit);
    const docs = await docsOf(corpus, scope, match);
    const entries = docs.filter(({ kind }) => kind === "entry");
    const [entry] = entries;
    const part = docs[0]?.kind === "part" || docs[0]?.kind === "summary" ? docs[0].path : undefined;
    const summary = docs.find(({ kind, path }) => kind === "summary" && (path === undefined || path === part));
    const { title: subject, date = "" } = history.messageOf(commit);
    const [, author = "", email = ""] = /^(.*?) ?<(.*)>$/s.exec(people.get(match) ?? "") ?? [];
    results.push({
      ...{ commit: history.hashOf(commit), repo: history.repo.root, author, email, date, subject },
      category: history.categoryOf(commit),
      score: Number(score.toPrecision(4)),
      excerpt: excerptFor(match, docs, query, weights),
      entry: entry ? { id: entry.id ?? "", path: entry.path ?? "", title: entry.title, of: entries.length } : null,
      plan: docs.slice(0, match.hits.length).find(({ plan }) => plan)?.plan ?? null,
      summary: summary ? { text: summary.title, model: summary.model ?? "" } : null,
      part: part ?? null,
      cluster: cluster.filter((member) => member !== commit).map((member) => history.hashOf(member)),
    });
  }
  return results;
}

/** All of a commit's docs that may be shown, those that matched first. */
export async function docsOf(corpus: Corpus, scope: Scope, { history, commit, hits }: Match): Promise<Doc[]> {
  const all = [...hits.map(({ doc }) => corpus.placeOf(doc).read()), ...history.docsAbout(commit)];
  const docs = new Map<string, Doc>();
  for (const doc of all)
    if (await scope.shows(history, doc)) docs.set(`${doc.kind} ${doc.id} ${doc.path} ${doc.plan && doc.text}`, doc);
  return [...docs.values()];
}

export async function authorsOf(matches: readonly Match[]): Promise<Map<Match, string>> {
  const people = new Map<Match, string>();
  for (const [history, own] of groupBy(matches, (match) => match.history)) {
    const mapped = await mappedAuthors(history);
    for (const match of own) people.set(match, mapped[history.authorOf(match.commit)] ?? "");
  }
  return people;
}

export function sourceOfProse(kind: Doc["kind"]): "message" | "entry" | "summary" | "plan" {
  return kind === "commit" || kind === "part" ? "message" : kind;
}

/** Prose that holds the words if there is any; else whatever made the commit match. */
function excerptFor(match: Match, docs: Doc[], query: Query, weights: Map<string, number>): SearchResult["excerpt"] {
  const prose = docs.slice(0, 8).flatMap(({ kind, title, text }) => {
    const from = sourceOfProse(kind);
    return kind === "part" ? [] : [text, title].filter(Boolean).map((it) => ({ text: it, from }));
  });
  for (const { text, from } of prose) {
    const excerpt = excerptOf(text, weights, EXCERPT_LENGTH);
    if (excerpt.highlights.length > 0) return { ...excerpt, from };
  }
  const found = match.hits[0]?.found ?? [];
  const inDiff = query.words.filter(({ terms }) =>
    found.some(({ term, field }) => field !== "path" && terms.includes(term)),
  );
  if (inDiff.length > 0)
    return { ...highlighted(inDiff.map(({ word, meant }) => meant ?? word).join(", "), weights), from: "diff" };
  const paths = match.history.pathsOf(match.commit).filter((path) => highlighted(path, weights).highlights.length > 0);
  if (paths.length > 0)
    return { ...excerptOf(paths.slice(0, MOST_NAMED).join(", "), weights, EXCERPT_LENGTH), from: "paths" };
  return { ...excerptOf(prose[0]?.text ?? "", weights, EXCERPT_LENGTH), from: prose[0]?.from ?? "message" };
}
