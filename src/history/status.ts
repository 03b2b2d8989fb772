import type { ModelSettings } from "../config/models.ts";
import { loadSettings } from "../config/settings.ts";
import { resolveCommit } from "../git/objects.ts";
import type { Repo } from "../git/repo.ts";
import { type Spend, totalSpend } from "../llm/spend.ts";
import { unexplained } from "./models/summarize.ts";
import { vectorFolder } from "./models/vector-files.ts";
import { Vectors } from "./models/vectors.ts";
import { lastHistory } from "./open.ts";
import { type IndexStats, statsOf } from "./stats.ts";
import { isCacheDamage } from "./store/table.ts";

export interface HistoryStatus {
  /** As it was last brought up to date. Null when there is none, or none that can be used. */
  index: (IndexStats & { current: boolean }) | null;
  /** Null unless one is configured. */
  models: { host: string; chat: string | null; embed: string | null; sharpen: boolean } | null;
  /** Commits that have a vector of the configured model, and how many commits or runs could do with a summary. */
  coverage: { embedded: number; unexplained: number | null };
  spend: Spend;
}

/** Builds nothing and calls no model. */
export async function historyStatus(repo: Repo, settings: ModelSettings | undefined): Promise<HistoryStatus> {
  const { chatModel: chat = null, embedModel: embed = null } = settings ?? {};
  const sharpen = (await loadSettings(repo).catch(() => undefined))?.sharpen ?? false;
  const status: HistoryStatus = {
    index: null,
    models: settings ? { host: new URL(settings.endpoint).host, chat, embed, sharpen } : null,
    coverage: { embedded: 0, unexplained: null },
    spend: totalSpend(repo),
  };
  const head = await resolveCommit(repo, "HEAD");
  let history: ReturnType<typeof lastHistory>;
  try {
    history = lastHistory(repo, head);
    if (!history) return status;
    const index = { ...statsOf(history), current: history.head === head };
    const rows = embed ? new Vectors(vectorFolder(repo, embed)).commitsIn(history, history.live) : [];
    const embedded = new Set([...rows].filter((commit) => commit >= 0)).size;
    return { ...status, index, coverage: { embedded, unexplained: chat ? unexplained(history).length : null } };
  } catch (error) {
    if (isCacheDamage(error)) return status;
    throw error;
  } finally {
    history?.close();
  }
}
