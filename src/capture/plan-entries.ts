// The half of planning that reads sessions. It is loaded only when there are any.
import type { Settings } from "../config/settings.ts";
import { pathsOf } from "../git/diff.ts";
import type { Repo } from "../git/repo.ts";
import { anchoredHashes, lineHash } from "../record/anchors.ts";
import { type PlanNames, plansToLink } from "../record/plan/active.ts";
import type { Trailers } from "../record/trailers.ts";
import { once } from "../support/later.ts";
import { counted } from "../support/text.ts";
import { currentTime } from "../support/time.ts";
import { lastSkipTime } from "./backfill/skipped.ts";
import type { Candidates } from "./candidates.ts";
import { Distiller } from "./distil/distiller.ts";
import { agentEntry, isEntryOf } from "./entries.ts";
import { Evidence, type StagedText } from "./evidence.ts";
import type { Attribution } from "./match/attribute.ts";
import { withoutUndoneDeletions } from "./match/deletions.ts";
import { withUnseenMoves } from "./match/moves.ts";
import type { CapturePlan } from "./plan.ts";
import type { StagedRecords } from "./records.ts";
import { createRedactor, type Redact } from "./redact/redactor.ts";
import { committingAgent } from "./sessions/find.ts";
import { commitTrailers, earlierTrailers, outdatedTrailers } from "./trailers.ts";
import { transcriptWrites } from "./transcript.ts";

export interface Groundwork {
  plan: CapturePlan;
  candidates: Candidates;
  settings: Settings;
  subject?: string;
  mayUseModel?: boolean;
  /** Records have to move, or an amended commit keeps its own, even if no session wrote anything. */
  hasUpkeep: boolean;
  /** With the files' changes only if `compared`. */
  readText(compared: boolean): Promise<StagedText>;
}

const NOT_SHARPENED = { trailers: undefined, warning: undefined };

export async function planEntries(repo: Repo, work: Groundwork): Promise<CapturePlan> {
  const { plan, candidates, settings } = work;
  const { change } = plan;
  const evidence = new Evidence(candidates);
  const hopeful =
    candidates.found.length > 0 && (!candidates.isLarge || (await evidence.load(settings.prompts)).length > 0);
  if (!hopeful && !work.hasUpkeep) return { ...plan, warnings: evidence.warnings };

  const text = work.readText(hopeful);
  const credited = hopeful ? await evidence.attribute(settings.prompts, text) : [];
  const { records } = await text;
  const { attributions: all, moves } = withUnseenMoves(credited, candidates.request.roots[0] ?? "");
  const attributions = await withoutUndoneDeletions(repo, all, change.base);
  for (const [from, to] of moves) records.move(from, to);

  // What a merge brings in was moved and deleted elsewhere; only lines written to resolve it are new.
  const own = attributions.filter(({ added }) => change.broughtIn.length === 0 || added.length > 0);
  const redact = own.length > 0 ? await createRedactor(repo, settings, pathsOf(change.files)) : undefined;
  const distiller = redact && distillerFor(repo, work, own, redact);
  const earlier = await earlierTrailers(repo, change, settings, records);
  const plans = distiller && (await plansToLink(repo, change.records.sinceBase));
  const entries = plans ? addEntries(records, own, distiller, settings, plans.names) : [];
  const transcripts = distiller && settings.transcripts ? await transcriptWrites(repo, own, distiller) : [];
  const offline = once(() =>
    commitTrailers(committingAgent(candidates.request)?.tool, earlier, settings, own, distiller?.summary()),
  );
  const sharpens = work.mayUseModel && settings.sharpen && offline().What && !earlier.What && entries.length > 0;
  const { trailers, warning } =
    redact && sharpens ? await (await import("./sharpen.ts")).sharpen(repo, redact, offline(), entries) : NOT_SHARPENED;
  return {
    ...plan,
    entries,
    get trailers(): Trailers {
      return trailers ?? offline();
    },
    get outdated(): Trailers | undefined {
      return change.amend && settings.trailers !== "off" ? outdatedTrailers(change, trailers ?? offline()) : undefined;
    },
    message: settings.message,
    writes: [...records.writes(), ...transcripts],
    summary: own.length > 0 ? `${counted(own.length, "entry", "entries")} for the staged changes` : plan.summary,
    warnings: [...evidence.warnings, ...(warning ? [warning] : []), ...(plans?.notes ?? [])],
  };
}

function distillerFor(repo: Repo, work: Groundwork, attributions: Attribution[], redact: Redact): Distiller {
  const { plan, settings, subject } = work;
  const { base, files } = plan.change;
  const now = currentTime(repo.env);
  const privacy = { redact, keepsPrompts: settings.prompts, withheldBefore: lastSkipTime(repo, now) };
  return new Distiller(attributions, privacy, { now, base: base.time, subject, paths: files.map(({ path }) => path) });
}

/** Adds an entry for each attribution that the staged records do not hold yet. */
function addEntries(
  records: StagedRecords,
  attributions: Attribution[],
  distiller: Distiller,
  settings: Settings,
  plans: PlanNames,
): CapturePlan["entries"] {
  const added: CapturePlan["entries"] = [];
  for (const attribution of attributions.toReversed()) {
    const { file, diff, session, turn } = attribution;
    const earlier = records.uncommitted(file.path).filter((entry) => isEntryOf(entry, session, turn));
    const anchored = anchoredHashes(earlier);
    const isAnchored = (at: number): boolean => anchored.has(lineHash(diff?.after[at] ?? ""));
    if (earlier.length > 0 && attribution.added.every(isAnchored)) continue;
    const entry = agentEntry(attribution, distiller.account(attribution), settings, plans);
    if (records.knows(file.path, entry)) continue;
    records.remove(file.path, earlier);
    records.add(file.path, [entry], settings.layout);
    added.push({ path: file.path, entry });
  }
  return added.reverse();
}
