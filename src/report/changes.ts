import { alignEntries } from "../explain/align.ts";
import type { AuditedCommit } from "../explain/audited.ts";
import { trailerValues } from "../explain/log.ts";
import { planFinder } from "../explain/plans.ts";
import { readPatches } from "../git/patches.ts";
import type { Repo } from "../git/repo.ts";
import { parseAnchors } from "../record/anchors.ts";
import { type EntryHead, headKey } from "../record/arrivals.ts";
import { type Entry, normalMode } from "../record/entry.ts";
import { entryJson } from "../record/json.ts";
import { withoutQuoteMarks } from "../record/markdown.ts";
import { isUnderRecords } from "../record/paths.ts";
import { reasonLines } from "../record/plan/words.ts";
import { forgottenTest, readRecordFiles, readRecords } from "../record/store.ts";
import { groupBy } from "../support/collections.ts";
import { lineRuns, oneLine, stripControls } from "../support/text.ts";
import type { ReportedChange } from "./model.ts";

const UNKNOWN: Omit<ReportedChange, "path"> = {
  origin: "unknown",
  evidence: null,
  agent: null,
  model: null,
  mode: null,
  session: null,
  entry: null,
  forgotten: false,
  title: null,
  prompt: null,
  context: null,
  reasoning: null,
  verification: null,
  plan: null,
  investigation: null,
  decisions: null,
  lines: [],
};

/** Gives a reader of a commit's changes to the files that `isWanted`. `written` are those of a merge. */
export async function changeReader(
  repo: Repo,
  tip: string,
  isWanted: (path: string) => boolean,
): Promise<(commit: AuditedCommit, written?: readonly string[]) => Promise<ReportedChange[]>> {
  const isForgotten = await forgottenTest(repo);
  const findPlans = planFinder(repo, tip);
  const standing = new Map<string, Entry>();
  const learn = (found: readonly { path: string; entry: Entry }[]): void => {
    for (const { path, entry } of found) standing.set(keyOf({ path, attributes: entry.attributes }), entry);
  };
  // A backfill gives older commits their entries only later.
  learn((await readRecords(repo, "all")).entries);
  learn((await readRecords(repo, "all", tip)).entries);

  return async (audited, written = []) => {
    const files = [...audited.files, ...written.map((path) => ({ path }))].filter(
      ({ path }) => !isUnderRecords(path) && isWanted(path),
    );
    const heads = audited.entries.filter(({ path }) => isWanted(path));
    const gone = heads.filter((head) => !standing.has(keyOf(head)) && !isForgotten(head.attributes.id ?? ""));
    learn((await readRecordFiles(repo, audited.commit, [...new Set(gone.map(({ file }) => file))])).entries);
    const entryOf = (head: EntryHead): Entry | undefined =>
      isForgotten(head.attributes.id ?? "") ? undefined : standing.get(keyOf(head));
    const lines = await linesOf(repo, audited, heads);
    const plans = await Promise.all(heads.map((head) => findPlans([head])));
    const recorded = heads.map((head, at) => ({
      ...fromEntry(head, entryOf(head), declaredMode(audited)),
      forgotten: isForgotten(head.attributes.id ?? ""),
      decisions:
        plans[at]
          ?.flatMap(reasonLines)
          .map(([label, text]) => `${label}: ${oneLine(text)}`)
          .join("\n") || null,
      lines: lines.get(head) ?? [],
    }));
    const covered = new Set(heads.map(({ path }) => path));
    const bare = files.filter(({ path }) => !covered.has(path)).map(({ path }) => ({ path, ...fromTrailers(audited) }));
    return [...recorded, ...bare];
  };
}

/** Entries of the original format have no id, and one turn's are alike in every file. */
function keyOf({ path, attributes }: Pick<EntryHead, "path" | "attributes">): string {
  return attributes.id ?? `${path} ${headKey(attributes)}`;
}

/** The committer may call a commit autonomous although no entry does, and that is not overruled. */
function declaredMode(audited: AuditedCommit): string | undefined {
  const isDeclared = trailerValues(audited, "Mode").map(normalMode).includes("autonomous");
  const isExplained = audited.entries.some(({ attributes }) => normalMode(attributes.mode ?? "") === "autonomous");
  return isDeclared && !isExplained ? "autonomous" : undefined;
}

function fromEntry(
  { path, attributes }: EntryHead,
  entry: Entry | undefined,
  mode: string | undefined,
): ReportedChange {
  const { sections = {}, title } = entry ? entryJson(entry, path) : {};
  const clean = (text: string | undefined): string | null => stripControls(text ?? "").trim() || null;
  const isHuman = attributes.tool === "human";
  return {
    path,
    ...UNKNOWN,
    origin: isHuman ? "human" : attributes.tool ? "agent" : "unknown",
    evidence: clean(attributes.evidence),
    agent: isHuman ? null : clean(attributes.tool),
    model: clean(attributes.model),
    mode: isHuman ? null : clean(mode ?? normalMode(attributes.mode ?? "")),
    session: attributes.evidence === "stated" ? null : clean(attributes.session),
    entry: clean(entry?.id ?? attributes.id),
    title: clean(title),
    plan: clean(attributes.plan),
    investigation: clean(attributes.debug),
    prompt: clean(withoutQuoteMarks(sections.Prompt ?? "")),
    context: clean(withoutQuoteMarks(sections.Context ?? "")),
    reasoning: clean(sections.Reasoning),
    verification: clean(sections.Verification),
  };
}

/** Where a commit has entries, they say which files are the agent's, and the rest may be anyone's. */
function fromTrailers(audited: AuditedCommit): Omit<ReportedChange, "path"> {
  const [agent] = trailerValues(audited, "Agent");
  if (!agent || audited.entries.some(({ attributes }) => attributes.tool !== "human")) return UNKNOWN;
  const modes = trailerValues(audited, "Mode").map(normalMode);
  const mode = ["autonomous", "hitl"].find((known) => modes.includes(known)) ?? null;
  return { ...UNKNOWN, origin: "agent", evidence: "trailer", agent: stripControls(agent), mode };
}

/** An entry's own line numbers hold only for the blob that it saw; after a squash its lines are found by content. */
async function linesOf(
  repo: Repo,
  audited: AuditedCommit,
  heads: EntryHead[],
): Promise<Map<EntryHead, [number, number][]>> {
  const lines = new Map<EntryHead, [number, number][]>();
  const blobs = new Map(audited.files.map(({ path, newId }) => [path, newId?.slice(0, 12)]));
  const moved = heads.filter(({ path, attributes }) => attributes.lines && attributes.blob !== blobs.get(path));
  for (const head of heads.filter((it) => !moved.includes(it))) {
    lines.set(
      head,
      parseAnchors(head.attributes.lines).map(({ start, hashes }) => [start, start + hashes.length - 1]),
    );
  }
  const byPath = groupBy(moved, ({ path }) => path);
  const patches = await readPatches(repo, moved.length > 0 ? [audited.commit] : [], [...byPath.keys()]);
  for (const { path, added } of patches.get(audited.commit) ?? []) {
    const own = (byPath.get(path) ?? []).map((head) => ({ id: keyOf(head), attributes: head.attributes, head }));
    for (const [{ head }, owned] of groupBy(alignEntries(added, own), ([, owner]) => owner))
      lines.set(head, lineRuns(owned.map(([number]) => number).sort((a, b) => a - b)));
  }
  return lines;
}
