import { shallowBoundary } from "../git/ancestry.ts";
import { objectIds } from "../git/objects.ts";
import type { Repo } from "../git/repo.ts";
import { span } from "../support/trace.ts";
import { History } from "./history.ts";
import { NOTES_REF, summariesStamp } from "./models/summaries.ts";
import { IndexFolder } from "./store/index-folder.ts";
import { liveIn } from "./store/manifest.ts";
import { isCacheDamage } from "./store/table.ts";
import type { Target, Watcher } from "./update.ts";

export interface OpenOptions extends Watcher {
  rebuild?: boolean;
  /** The whole hash of the commit whose history is wanted, if not HEAD. */
  at?: string;
}

/** For a server, which must then use one history at a time. */
let warm: { key: string; history: History | undefined } | undefined;

/** From now on the last history stays in memory for as long as it is up to date. */
export function keepWarm(): void {
  warm ??= { key: "", history: undefined };
}

/** Lets `use` read the histories, each brought up to date first. If a cache turns out damaged, all starts again. */
export async function withHistories<T>(
  repos: readonly Repo[],
  options: OpenOptions,
  use: (histories: History[]) => T | Promise<T>,
): Promise<T> {
  const histories: History[] = [];
  try {
    for (const repo of repos) histories.push(await span("index.open", () => openHistory(repo, options)));
    return await use(histories);
  } catch (error) {
    if (!isCacheDamage(error) || options.rebuild) throw error;
  } finally {
    for (const history of histories) if (history !== warm?.history) history.close();
  }
  return withHistories(repos, { ...options, rebuild: true }, use);
}

export function withHistory<T>(
  repo: Repo,
  options: OpenOptions,
  use: (history: History) => T | Promise<T>,
): Promise<T> {
  return withHistories([repo], options, ([history]) => use(history as History));
}

/** The index as it stands: for `head`, or else for the latest HEAD that it saw. Nothing if there is none. */
export function lastHistory(repo: Repo, head: string | undefined): History | undefined {
  const folder = new IndexFolder(repo);
  const { views } = folder.manifest;
  const view = views.find((it) => it.head === head) ?? views[0];
  return view && historyIn(repo, folder, view.head);
}

async function openHistory(repo: Repo, options: OpenOptions): Promise<History> {
  const [head, notes] = await objectIds(repo, [`${options.at ?? "HEAD"}^{commit}`, NOTES_REF]);
  if (!head) return new History(repo, undefined, [], new Uint8Array());
  const target: Target = { head, summaries: summariesStamp(repo, notes) };
  if (!warm) return load(repo, target, options);
  const key = [repo.root, head, target.summaries, shallowBoundary(repo)].join("\n");
  if (warm.history && warm.key === key && !options.rebuild) return warm.history;
  const history = await load(repo, target, options);
  warm.history?.close();
  warm = { key, history };
  return history;
}

async function load(repo: Repo, target: Target, options: OpenOptions): Promise<History> {
  const { head } = target;
  const folder = new IndexFolder(repo);
  const { views, summaries } = folder.manifest;
  if (!options.rebuild && views.some((view) => view.head === head) && (summaries?.stamp ?? "") === target.summaries) {
    try {
      return historyIn(repo, folder, head);
    } catch (error) {
      // Another process may just have merged a segment away, which shows once we hold the lock.
      if (!isCacheDamage(error)) throw error;
    }
  }
  const { update } = await import("./update.ts");
  return span("index.update", () => update(repo, target, options, (updated) => historyIn(repo, updated, head)));
}

function historyIn(repo: Repo, folder: IndexFolder, head: string): History {
  const { segments, views } = folder.manifest;
  const count = segments.reduce((sum, { commits }) => sum + commits, 0);
  const view = views.find((it) => it.head === head);
  try {
    return new History(repo, head, folder.segments(), liveIn(view, count));
  } catch (error) {
    folder.close();
    throw error;
  }
}
