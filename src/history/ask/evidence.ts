import { blameFile } from "../../explain/blame.ts";
import { groupBy } from "../../support/collections.ts";
import { messageOf } from "../../support/errors.ts";
import { span } from "../../support/trace.ts";
import { isVague } from "../categories.ts";
import type { History } from "../history.ts";
import { Corpus } from "../search/corpus.ts";
import { excerptOf } from "../search/excerpt.ts";
import { scopeOf } from "../search/keywords.ts";
import { parseQuery, type Query } from "../search/query.ts";
import { authorsOf, docsOf, sourceOfProse, termWeights } from "../search/results.ts";
import { findMatches, type Match } from "../search/search.ts";
import type { Doc } from "../store/layout.ts";
import { piecesIn, piecesOf, TOKEN, termsOf } from "../words/terms.ts";
import { type NamedPlace, placeIn } from "./places.ts";

/** A passage that bears on a question. */
export interface Evidence {
  commit: string;
  author: string;
  date: string;
  subject: string;
  /** A summary is model-written. */
  from: "message" | "entry" | "summary" | "plan";
  plan: Doc["plan"] | null;
  entry: { id: string; path: string } | null;
  passage: string;
  /** By its words, or because it last changed the lines asked about. */
  found: "search" | "blame";
}

export interface Gathered {
  evidence: (Evidence & { number: number; doc: Doc })[];
  warnings: string[];
}

/** How much of a question, by the rarity of its words, a passage must hold. */
const ENOUGH = 2 / 3;
const LOOKED_AT = 30;
const MOST_EVIDENCE = 6;
const PASSAGE_LENGTH = 600;
const GIVES_REASON =
  /\b(?:because|since|so that|in order to|otherwise|to (?:avoid|prevent|allow)|caus(?:e[sd]|ing)|why:)/i;
const REASON_WEIGHT = 1.2;
/** They frame a question and name no subject. */
const FRAMING = new Set(
  piecesIn(`add added anyone behind called change changed choose chose chosen code come commit decide decided decision exist
  explain get got happen happened history instead introduce know made make mean motivation need needed purpose rather
  rationale reason repo repository project start switch tell use used way written wrote cause caused go going went wrong
  problem bother supposed adding changing choosing committed explained happening introduced introducing making meant
  started switched switching using`).map(({ word }) => word),
);
/** The same where no space sets them apart. Left in, they pair with their neighbours into words that nothing holds. */
const UNSPACED_FRAMING =
  /[为為](?:什[么麼]|何)(?:要|会|會)?|是?什[么麼]|怎[么麼]|[吗嗎呢]|なぜ|何故|どうして|[のん]?ですか|ますか|왜|ทำไม/g;

/** Nothing when the evidence is weak. No model is called. */
export async function gatherEvidence(history: History, question: string): Promise<Gathered> {
  const corpus = new Corpus([history]);
  const place = placeIn(question, history);
  const text = (place?.rest ?? question)
    .replace(UNSPACED_FRAMING, " ")
    .replace(TOKEN, (token) => (FRAMING.has(token.toLowerCase().replace(/s$/, "")) ? "" : token));
  const query = { ...parseQuery(text, corpus), phrases: [] };
  const weights = termWeights(corpus, query);
  const scope = await scopeOf([history], { paths: place && [place.path] });
  const warnings: string[] = [];
  const blamed = place ? await span("ask.blame", () => blamedIn(history, place, warnings)) : [];
  const searched =
    query.words.length > 0
      ? (await findMatches(corpus, { text, query }, scope, { limit: LOOKED_AT, offline: true })).matches
      : [];

  const candidates: { match: Match; doc: Doc; share: number; found: Evidence["found"] }[] = [];
  for (const match of blamed) {
    const docs = (await docsOf(corpus, scope, match)).filter(({ kind }) => kind !== "part");
    const own = docs.find(({ id }) => id !== undefined && id === match.entry);
    const doc =
      own ?? docs.find(({ kind, title, text }) => kind !== "entry" && kind !== "plan" && !isVague(`${title} ${text}`));
    // Naming lines is enough. Naming a file is, unless the question is about something in it.
    const share = doc && (place?.range || query.words.length === 0 ? 1 : shareHeld(doc, query, corpus));
    if (doc && share) candidates.push({ match, doc, share, found: "blame" });
  }
  for (const match of searched) {
    const docs = (await docsOf(corpus, scope, match)).filter(({ kind }) => kind !== "part").slice(0, MOST_EVIDENCE);
    const [best] = docs.map((doc) => ({ doc, share: shareHeld(doc, query, corpus) })).sort((a, b) => b.share - a.share);
    if (best) candidates.push({ match, ...best, found: "search" });
  }
  const worth = ({ match, doc, share }: (typeof candidates)[number]): number =>
    match.score *
    share *
    (doc.kind === "entry" || doc.kind === "plan" || GIVES_REASON.test(doc.text) ? REASON_WEIGHT : 1);
  const strong = candidates
    .filter(({ share }) => share >= ENOUGH)
    .sort((a, b) => Number(b.found === "blame") - Number(a.found === "blame") || worth(b) - worth(a));
  const once = [...groupBy(strong, ({ match, doc }) => `${match.commit} ${doc.id}`).values()].flatMap(
    (same) => same[0] ?? [],
  );
  const chosen = once.slice(0, MOST_EVIDENCE);
  const people = await authorsOf(chosen.map(({ match }) => match));
  const evidence = chosen.map(({ match, doc, found }): Gathered["evidence"][number] => {
    const { title: subject, date = "" } = history.messageOf(match.commit);
    return {
      ...{ number: match.commit, doc, commit: history.hashOf(match.commit), date, subject, found },
      author: people.get(match)?.replace(/ ?<[^<]*>$/, "") ?? "",
      from: sourceOfProse(doc.kind),
      plan: doc.plan ?? null,
      entry: doc.id ? { id: doc.id, path: doc.path ?? "" } : null,
      passage: excerptOf(isVague(doc.text) ? doc.title : doc.text, weights, PASSAGE_LENGTH).text,
    };
  });
  return { evidence, warnings };
}

/** Only prose counts: a large diff holds almost any words. A word taken for a typo counts half. */
function shareHeld({ title, text }: Doc, { words }: Query, corpus: Corpus): number {
  const held = new Set(`${title} ${text}`.match(TOKEN)?.flatMap((token) => termsOf(piecesOf(token, true))));
  let [found, all] = [0, 0];
  for (const { terms, meant } of words) {
    const rarity = corpus.rarity(terms[0] ?? "");
    all += rarity;
    if (terms.some((term) => held.has(term))) found += meant ? rarity / 2 : rarity;
  }
  return found / all;
}

/** The commits and entries behind the lines, those behind most lines first. */
async function blamedIn(
  history: History,
  { path, range }: NamedPlace,
  warnings: string[],
): Promise<(Match & { entry?: string })[]> {
  try {
    const { lines } = await blameFile(history.repo, path, { ranges: range ? [range] : [], ignoreWhitespace: true });
    const groups = [...groupBy(lines, ({ origin, entry }) => `${origin.commit} ${entry?.id}`).values()];
    const largest = groups
      .sort((a, b) => b.length - a.length)
      .flatMap(([line]) => (line?.origin.commit ? line : []))
      .slice(0, LOOKED_AT);
    const numbers = history.numbersOf(largest.map(({ origin }) => origin.commit ?? ""));
    return largest.flatMap(({ entry }, at) => {
      const commit = numbers[at];
      return commit === undefined ? [] : { history, commit, score: 0, hits: [], entry: entry?.id };
    });
  } catch (error) {
    warnings.push(`no blame for ${path}: ${messageOf(error)}`);
    return [];
  }
}
