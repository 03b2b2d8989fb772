import { createHash } from "node:crypto";
import type { Model } from "../../llm/model.ts";
import { costOf, likelyTokens } from "../../llm/spend.ts";
import { groupBy } from "../../support/collections.ts";
import type { History } from "../history.ts";
import type { Doc } from "../store/layout.ts";
import type { Watcher } from "../update.ts";
import { Failures } from "./failures.ts";
import { type Estimate, type JobReport, runTasks } from "./run.ts";
import { type Sendable, sendableIn } from "./sendable.ts";
import { vectorFolder } from "./vector-files.ts";
import { quantised } from "./vector-math.ts";
import { KEY_BYTES, type Row, Vectors } from "./vectors.ts";

/** Gemini takes 100 texts in a request, and OpenAI 2,048 texts or 300,000 tokens. */
const BATCH = 64;
/** By how often a text has failed. One that the server refuses ends up alone, and holds back no other. */
const BATCH_SIZES = [BATCH, 8, 1];
const MOST_PATHS = 12;

interface Text {
  key: string;
  text: string;
  /** The commits that say just this. */
  commits: string[];
}

export async function estimateEmbedding(history: History, model: Model): Promise<Estimate> {
  const vectors = openVectors(history, model);
  const { missing } = await textsToEmbed(history, vectors).finally(() => vectors.close());
  const input = missing.reduce((sum, { text }) => sum + likelyTokens(model.embeddable(text)), 0);
  const dollars = costOf(model.settings, "embed", { input, output: 0 });
  return { texts: missing.length, inputTokens: input, outputTokens: 0, dollars };
}

/** Gets a vector for every text that has none yet, newest first. */
export async function embedHistory(history: History, model: Model, { onProgress }: Watcher): Promise<JobReport> {
  const vectors = openVectors(history, model);
  const { missing, copies } = await textsToEmbed(history, vectors).finally(() => vectors.close());
  vectors.append(copies);
  const failures = new Failures(history.repo);
  const how = { wanted: missing.length, atOnce: 1, sizeOf: (batch: Text[]): number => batch.length, onProgress };
  return runTasks(batchesOf(missing, failures), how, async (batch) => {
    const keys = batch.map(({ key }) => key);
    const answers = (await failures.noting(keys, model.embed(batch.map(({ text }) => text)))).map(quantised);
    vectors.append(
      batch.flatMap(({ key, commits }, at) =>
        commits.map((commit) => ({ key, commit, values: answers[at] as Int8Array })),
      ),
    );
  });
}

function batchesOf(texts: readonly Text[], failures: Failures): Text[][] {
  const sizeFor = ({ key }: Text): number => BATCH_SIZES[failures.countOf(key)] ?? 1;
  const batches: Text[][] = [];
  for (const text of failures.inTurn(texts, ({ key }) => key)) {
    const last = batches.at(-1) ?? [];
    if (last[0] && sizeFor(last[0]) === sizeFor(text) && last.length < sizeFor(text)) last.push(text);
    else batches.push([text]);
  }
  return batches;
}

function openVectors({ repo }: History, { settings }: Model): Vectors {
  return new Vectors(vectorFolder(repo, settings.embedModel ?? ""));
}

/** A text that has a vector under another commit, as after a rebase, needs only a copy. */
async function textsToEmbed(history: History, vectors: Vectors): Promise<{ missing: Text[]; copies: Row[] }> {
  const intact = Array.from({ length: vectors.count }, (_, row) => row).filter((row) => vectors.valuesAt(row));
  const known = groupBy(intact, (row) => vectors.keyAt(row));
  const sendable = await sendableIn(history);
  const missing = new Map<string, Text>();
  const copies: Row[] = [];
  for (const [number, docs] of [...history.docsByCommit()].sort((a, b) => b[0] - a[0])) {
    if (history.categoryOf(number) === "merge" || !sendable.commit(number)) continue;
    const commit = history.hashOf(number);
    for (const text of new Set(textsOf(docs(), history.pathsOf(number), sendable))) {
      const key = createHash("sha256")
        .update(text)
        .digest("hex")
        .slice(0, KEY_BYTES * 2);
      const rows = known.get(key) ?? [];
      if (rows.some((row) => vectors.isAbout(row, commit))) continue;
      const values = rows[0] === undefined ? undefined : vectors.valuesAt(rows[0]);
      if (values) copies.push({ key, commit, values });
      else if (!missing.get(key)?.commits.push(commit)) missing.set(key, { key, text, commits: [commit] });
    }
  }
  return { missing: [...missing.values()], copies };
}

/** One text for the message, each summary and each turn. A part has no words of its own but its summary. */
function textsOf(docs: Doc[], paths: string[], sendable: Sendable): string[] {
  const files = paths.filter(sendable.path).slice(0, MOST_PATHS).join(", ");
  const shown = docs.filter((doc) => doc.kind !== "part" && sendable.doc(doc));
  // The entries of one turn open with the same prompt.
  const turns = groupBy(
    shown,
    ({ kind, text, path }) => `${kind} ${kind === "entry" ? text.split("\n\n", 1)[0] : path}`,
  );
  return [...turns.values()].map((own) => {
    const paragraphs = new Set(own.flatMap(({ title, text }) => [title, ...text.split("\n\n")]));
    const words = [...paragraphs].filter(Boolean).join("\n");
    return own[0]?.kind === "commit" && files ? `${words}\nFiles: ${files}` : words;
  });
}
