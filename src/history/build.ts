// What `git why index` does: the index itself, and then the paid jobs that were asked for.
import { join } from "node:path";
import { loadModelSettings, type ModelSettings } from "../config/models.ts";
import { cacheDir, type Repo } from "../git/repo.ts";
import type { Model } from "../llm/model.ts";
import type { Spend } from "../llm/spend.ts";
import { UserError } from "../support/errors.ts";
import { takeLock } from "../support/lock.ts";
import { span } from "../support/trace.ts";
import type { History } from "./history.ts";
import { modelFor } from "./models/connect.ts";
import { embedHistory, estimateEmbedding } from "./models/embed.ts";
import type { Estimate, JobReport } from "./models/run.ts";
import { shareSummaries } from "./models/summaries.ts";
import { estimateSummaries, summarizeHistory } from "./models/summarize.ts";
import { withHistory } from "./open.ts";
import { type IndexStats, statsOf } from "./stats.ts";
import type { Watcher } from "./update.ts";

export interface BuildOptions {
  rebuild?: boolean;
  summarize?: boolean;
  embed?: boolean;
  share?: boolean;
  /** Make no call. */
  estimate?: boolean;
  /** Dollars, for this run. */
  budget?: number;
  watch(stage: "index" | "summaries" | "vectors"): Watcher;
}

export interface Built {
  index: IndexStats;
  summaries?: JobReport;
  vectors?: JobReport;
  estimates?: { summaries?: Estimate; vectors?: Estimate };
  spend?: Spend;
  /** How many summaries were added to the notes. */
  shared?: number;
}

export async function build(repo: Repo, options: BuildOptions): Promise<Built> {
  const model = await modelAskedFor(repo, options);
  const open = <T>(use: (history: History) => T | Promise<T>, rebuild?: boolean): Promise<T> =>
    withHistory(repo, { ...options.watch("index"), rebuild }, use);
  const built: Built = { index: await open(statsOf, options.rebuild) };
  if (model && options.estimate) {
    const summaries = options.summarize ? await open((history) => estimateSummaries(history, model)) : undefined;
    const vectors = options.embed ? await open((history) => estimateEmbedding(history, model)) : undefined;
    return { ...built, estimates: { summaries, vectors } };
  }
  if (model) {
    // Two runs at once would pay twice.
    const waiting = (): void => options.watch("index").onNote?.("waiting for another git-why to finish with the model");
    const release = await takeLock(join(cacheDir(repo), "model.lock"), waiting);
    try {
      if (options.summarize)
        built.summaries = await span("index.summarize", () =>
          open((it) => summarizeHistory(it, model, options.watch("summaries"))),
        );
      if (options.embed && built.summaries?.stopped !== "error")
        built.vectors = await span("index.embed", () =>
          open((it) => embedHistory(it, model, options.watch("vectors"))),
        );
    } finally {
      release();
    }
    built.spend = model.meter.spent;
  }
  if (options.share) built.shared = await open((history) => shareSummaries(repo, liveTest(history)));
  // New summaries become searchable now, and not at the first query.
  return model || options.share ? { ...built, index: await open(statsOf) } : built;
}

async function modelAskedFor(
  repo: Repo,
  { summarize, embed, estimate, budget }: BuildOptions,
): Promise<Model | undefined> {
  if (!summarize && !embed) return undefined;
  const settings = await loadModelSettings(repo);
  const missing =
    (summarize && !settings?.chatModel && "why.model") || (embed && !settings?.embedModel && "why.embedModel");
  if (missing && !estimate)
    throw new UserError(`no model is configured: ${missing} is not set`, {
      hint: `set why.endpoint and ${missing} with git config; docs/models.md has examples`,
    });
  // Tokens can be counted before a model is chosen.
  const none: ModelSettings = { endpoint: "", prices: {}, timeoutMs: 0, sharpenMs: 0 };
  return modelFor(repo, settings ?? none, { budget });
}

function liveTest(history: History): (hash: string) => boolean {
  const live = new Set(
    [...history.live.keys()].flatMap((commit) => (history.live[commit] ? history.hashOf(commit) : [])),
  );
  return (hash) => live.has(hash);
}
