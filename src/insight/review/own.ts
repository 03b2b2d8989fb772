// What a change says for itself.
import { planCapture } from "../../capture/plan.ts";
import { type LoggedCommit, logCommits, trailerValues } from "../../explain/log.ts";
import { changedBetween, stagedFiles, type TextDiff } from "../../git/diff.ts";
import { baseOf, type Range } from "../../git/range.ts";
import type { Repo } from "../../git/repo.ts";
import { lineHash, parseAnchors } from "../../record/anchors.ts";
import { headKey } from "../../record/arrivals.ts";
import { normalMode } from "../../record/entry.ts";
import { type EntryJson, entryJson } from "../../record/json.ts";
import { PLAN_KINDS, planNamedBy } from "../../record/plan/places.ts";
import { type FiledEntry, readRecords } from "../../record/store.ts";
import { groupBy } from "../../support/collections.ts";
import { stagedEntries } from "../staged-entries.ts";
import type { ReviewedPlan } from "./plans.ts";

export interface OwnReasons {
  /** Oldest first, without merges. For staged changes, one with no hash if it would get trailers. */
  commits: {
    commit: string | null;
    subject: string;
    email: string;
    agents: string[];
    mode: string | null;
    what: string | null;
    why: string | null;
  }[];
  entries: EntryJson[];
  /** Those that its entries are linked to, or that it changes. */
  plans: ReviewedPlan[];
  /** Added lines that are not blank. Those that no agent's entry covers are of unknown origin. */
  lines: { added: number; agent: number; autonomous: number };
}

export async function ownReasons(repo: Repo, range: Range, diffs: Map<string, TextDiff>): Promise<OwnReasons> {
  const { commits, entries } = await (range.tip ? committed(repo, range.base, range.tip) : staged(repo));
  return {
    commits,
    entries: entries.map(({ entry, path }) => entryJson(entry, path)),
    plans: await plansOf(repo, range, entries),
    lines: countLines(diffs, entries),
  };
}

async function plansOf(repo: Repo, range: Range, entries: readonly FiledEntry[]): Promise<ReviewedPlan[]> {
  const base = await baseOf(repo, range);
  const changed = await (range.tip ? changedBetween(repo, base, range.tip) : stagedFiles(repo, base));
  const linked = entries.flatMap(({ entry }) => PLAN_KINDS.flatMap((kind) => entry.attributes[kind] ?? []));
  const names = new Set([...linked, ...changed.flatMap(({ path }) => planNamedBy(path) ?? [])]);
  return names.size > 0 ? (await import("./plans.ts")).reviewedPlans(repo, [...names], range.tip ?? undefined) : [];
}

async function staged(repo: Repo): Promise<{ commits: OwnReasons["commits"]; entries: FiledEntry[] }> {
  const plan = await planCapture(repo);
  const { Agent, Mode, What: what = null, Why: why = null } = plan.trailers;
  const coming = { commit: null, subject: "", email: "", mode: Mode ? normalMode(Mode) : null, what, why };
  return { commits: Agent ? [{ ...coming, agents: [Agent] }] : [], entries: await stagedEntries(repo, plan) };
}

async function committed(
  repo: Repo,
  base: string | null,
  tip: string,
): Promise<{ commits: OwnReasons["commits"]; entries: FiledEntry[] }> {
  const selection = ["--no-merges", tip, ...(base ? [`^${base}`] : [])];
  const logged: LoggedCommit[] = [];
  for await (const batch of logCommits(repo, { selection, paths: [], display: [], skip: 0, reverse: true }, {}))
    for (const commit of batch) logged.push(commit);
  const heads = logged.flatMap(({ entries }) => entries);
  const keys = new Set(heads.map(({ attributes }) => headKey(attributes)));
  // All of them, as a later commit of the range may have renamed a file; and a backfill may come after the range.
  const backfilled = heads.flatMap(({ path, attributes }) => (attributes.commit ? path : []));
  const read =
    keys.size > 0 ? [await readRecords(repo, [...new Set(backfilled)]), await readRecords(repo, "all", tip)] : [];
  const own = read.flatMap(({ entries }) => entries).filter(({ entry }) => keys.has(headKey(entry.attributes)));
  const commits = logged.map((it) => {
    const [what = null, why = null] = ["What", "Why"].map((key) => trailerValues(it, key).at(-1));
    return {
      commit: it.commit,
      subject: it.subject,
      email: it.email,
      agents: it.agents.filter((name) => name !== "human"),
      mode: it.mode,
      what,
      why,
    };
  });
  return { commits, entries: [...new Map(own.map((filed) => [filed.entry.id, filed])).values()] };
}

function countLines(diffs: Map<string, TextDiff>, entries: readonly FiledEntry[]): OwnReasons["lines"] {
  const lines = { added: 0, agent: 0, autonomous: 0 };
  const byPath = groupBy(
    entries.filter(({ entry }) => entry.attributes.tool !== "human"),
    ({ path }) => path,
  );
  for (const [path, { hunks, after }] of diffs) {
    const anchors = (byPath.get(path) ?? []).flatMap(({ entry: { attributes } }) => {
      return parseAnchors(attributes.lines).flatMap(({ hashes }) =>
        hashes.map((hash) => ({ hash, mode: attributes.mode ?? "" })),
      );
    });
    // Each anchor covers one line, so that an agent's one `}` does not claim every other.
    const unused = groupBy(anchors, ({ hash }) => hash);
    for (const text of hunks.flatMap(({ added }) => added.map((at) => after[at] ?? "")).filter((it) => it.trim())) {
      const anchor = unused.get(lineHash(text))?.pop();
      lines.added++;
      lines.agent += Number(anchor !== undefined);
      lines.autonomous += Number(normalMode(anchor?.mode ?? "") === "autonomous");
    }
  }
  return lines;
}
