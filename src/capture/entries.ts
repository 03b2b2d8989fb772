import type { Session, Turn } from "../../providers/session.ts";
import type { Settings } from "../config/settings.ts";
import type { ChangedFile, TextDiff } from "../git/diff.ts";
import { type AnchorRun, anchoredHashes, anchorRuns, formatAnchors } from "../record/anchors.ts";
import type { Entry, Section } from "../record/entry.ts";
import { bullets, prose } from "../record/markdown.ts";
import { hasLongName } from "../record/paths.ts";
import type { PlanNames } from "../record/plan/active.ts";
import { createEntry } from "../record/render.ts";
import { transcriptFolder } from "../record/transcripts.ts";
import { counted, describeLines } from "../support/text.ts";
import { utcTime } from "../support/time.ts";
import type { Account } from "./distil/account.ts";
import { headline } from "./distil/headline.ts";
import type { Attribution } from "./match/attribute.ts";
import type { Subject } from "./match/subject.ts";

/** The entry for one turn's share in one file. `links` name its plans, or a commit that exists already. */
export function agentEntry(
  attribution: Attribution,
  account: Account,
  settings: Settings,
  links: PlanNames | { commit: string; authored: string },
): Entry {
  const { file, diff, session, turn, evidence, added, removed, moved, planned } = attribution;
  const runs = runsOf(diff, added);
  const how = planned ? "as written in a plan" : evidence === "command" ? "by shell command" : "";
  return createEntry(file.path, {
    attributes: {
      session: session.id,
      date: utcTime(turn.time),
      tool: session.tool,
      model: turn.model,
      mode: turn.mode,
      evidence,
      ...links,
      transcript: settings.transcripts ? transcriptFolder(session.tool, session.id) : undefined,
      ...placeAttributes(file, runs),
    },
    title: account.title,
    sections: [...account.sections, changesSection(file, runs, removed.length, moved, how)],
  });
}

/** A person's own reason, already redacted, for all that is staged in one file, or that of an `agent`. */
export function statedEntry(
  file: ChangedFile,
  diff: TextDiff | undefined,
  reason: string,
  time: number,
  plans: PlanNames,
  agent?: string,
): Entry {
  const hunks = diff?.hunks ?? [];
  const added = hunks.flatMap((hunk) => hunk.added);
  const removed = hunks.flatMap((hunk) => hunk.removed);
  const runs = runsOf(diff, added);
  const attributes = {
    session: agent ? "stated" : "human",
    date: utcTime(time),
    tool: agent ?? "human",
    evidence: "stated",
  };
  return createEntry(file.path, {
    attributes: { ...attributes, ...plans, ...placeAttributes(file, runs) },
    title: headline(reason),
    sections: [{ name: "Reasoning", markdown: prose(reason) }, changesSection(file, runs, removed.length, true)],
  });
}

export function isEntryOf(entry: Pick<Entry, "attributes">, session: Session, turn: Turn): boolean {
  return entry.attributes.session === session.id && entry.attributes.date === utcTime(turn.time);
}

/** `committed` gives a file's entries from earlier commits, or at least those of the session named. */
export function creditLookup(committed: (session: string) => Pick<Entry, "attributes">[]): Subject["creditedBefore"] {
  const byTurn = new Map<Turn, Set<string> | undefined>();
  const bySession = new Map<Session, Pick<Entry, "attributes">[]>();
  return (session, turn) => {
    if (!bySession.has(session)) bySession.set(session, committed(session.id));
    if (!byTurn.has(turn)) {
      const entries = bySession.get(session)?.filter((entry) => isEntryOf(entry, session, turn)) ?? [];
      byTurn.set(turn, entries.length > 0 ? anchoredHashes(entries) : undefined);
    }
    return byTurn.get(turn);
  };
}

function runsOf(diff: TextDiff | undefined, added: readonly number[]): AnchorRun[] {
  return anchorRuns(added.map((at) => ({ number: at + 1, text: diff?.after[at] ?? "" })));
}

function placeAttributes(file: ChangedFile, runs: AnchorRun[]): Record<string, string | undefined> {
  return {
    lines: formatAnchors(runs),
    blob: file.newId?.slice(0, 12),
    path: hasLongName(file.path) ? file.path : undefined,
  };
}

function changesSection(
  file: ChangedFile,
  runs: AnchorRun[],
  removed: number,
  moved: boolean,
  how: string = "",
): Section {
  const verbs = { added: "Create", deleted: "Delete", modified: "Edit", renamed: "Edit" };
  const isLaterPart = file.status === "added" && (runs[0]?.start ?? 1) > 1;
  const action = moved && file.oldPath ? `Rename ${file.oldPath} to` : isLaterPart ? "Edit" : verbs[file.status];
  const details = [
    describeLines(runs.flatMap(({ start, hashes }) => hashes.map((_, at) => start + at))),
    removed > 0 && file.status !== "deleted" ? `${counted(removed, "line")} removed` : "",
    how,
  ].filter(Boolean);
  const line = `${action} ${file.path}${details.length > 0 ? ` — ${details.join("; ")}` : ""}`;
  return { name: "Changes", markdown: bullets([line]) };
}
