import { readFileSync } from "node:fs";
import type { Session } from "../../providers/session.ts";
import { type ChangedFile, LARGEST_TEXT_MB, type TextDiff } from "../git/diff.ts";
import { groupBy } from "../support/collections.ts";
import { statIfPresent } from "../support/files.ts";
import { counted } from "../support/text.ts";
import { type Candidates, MB, MOST_TEXT_MB } from "./candidates.ts";
import { creditLookup } from "./entries.ts";
import { Activity } from "./match/activity.ts";
import { type Attribution, attribute, explainsAll } from "./match/attribute.ts";
import type { StagedRecords } from "./records.ts";
import { TIME_LIMIT_SECONDS } from "./request.ts";
import type { FoundSession } from "./sessions/find.ts";
import { SessionLoader } from "./sessions/load.ts";
import { pathsToLookFor } from "./sessions/relevance.ts";

/** The staged side of the comparison. */
export interface StagedText {
  files: ChangedFile[];
  diffs: Map<string, TextDiff>;
  records: StagedRecords;
}

/** Reads the candidate sessions, and compares them with the staged files. */
export class Evidence {
  private loader: SessionLoader | undefined;
  private limits: string[] = [];

  constructor(private readonly candidates: Candidates) {}

  /** Sessions that could not be read, and limits that were reached. */
  get warnings(): string[] {
    return [...this.candidates.problems, ...(this.loader?.problems ?? []), ...this.limits];
  }

  load(cachesWords: boolean, found: readonly FoundSession[] = this.candidates.found): Promise<Session[]> {
    this.loader ??= new SessionLoader(this.candidates.request, pathsToLookFor(this.candidates.files), cachesWords);
    return this.loader.load(found);
  }

  /** Sessions that have lain still since the base commit are read only when the others leave something open. */
  async attribute(cachesWords: boolean, staged: Promise<StagedText>): Promise<Attribution[]> {
    const active = this.candidates.found.filter(({ modified }) => modified >= this.candidates.baseTime);
    const first = await this.load(cachesWords, active);
    const attributions = this.attributeTo(first, await staged);
    if (active.length === this.candidates.found.length || this.isSettled(attributions, await staged))
      return attributions;
    const all = await this.load(cachesWords);
    const unchanged = all.length === first.length && all.every(({ id }, at) => id === first[at]?.id);
    return unchanged ? attributions : this.attributeTo(all, await staged);
  }

  private isSettled(attributions: Attribution[], { files, diffs }: StagedText): boolean {
    // An older step may be a copy of one in an older session.
    if (attributions.some(({ steps }) => steps.some(({ time }) => time < this.candidates.baseTime))) return false;
    const byFile = groupBy(attributions, ({ file }) => file);
    return files.every((file) => {
      const [own, diff] = [byFile.get(file), diffs.get(file.path)];
      return own && (!diff || explainsAll(diff, own));
    });
  }

  /** Attributes each file in turn, until the time is up. */
  private attributeTo(sessions: Session[], { files, diffs, records }: StagedText): Attribution[] {
    const { roots, deadline } = this.candidates.request;
    const activity = new Activity(sessions);
    this.limits = this.sizeWarnings(activity);
    const attributions: Attribution[] = [];
    for (const [done, file] of (sessions.length > 0 ? files : []).entries()) {
      if (Date.now() > deadline + 1000) {
        this.limits.push(`${counted(files.length - done, "file")} not compared: over ${TIME_LIMIT_SECONDS} seconds`);
        break;
      }
      const subject = {
        file,
        diff: diffs.get(file.path),
        roots,
        baseTime: this.candidates.baseTime,
        modified: this.candidates.modified.get(file.path),
        readText,
        creditedBefore: creditLookup((session) => records.committed(file.path, session)),
      };
      attributions.push(...attribute(subject, activity));
    }
    return attributions;
  }

  private sizeWarnings(activity: Activity): string[] {
    const comparable = new Set(this.candidates.comparable);
    const [missed, ...more] = this.candidates.files.filter((file) => {
      return !comparable.has(file) && activity.editsOf([`${this.candidates.request.roots[0]}/${file.path}`]).length > 0;
    });
    if (!missed) return [];
    const others = more.length > 0 ? ` and ${counted(more.length, "other file")}` : "";
    return [`'${missed.path}'${others} not compared: over ${LARGEST_TEXT_MB} MB, or ${MOST_TEXT_MB} MB in all`];
  }
}

/** Only ever compared with staged text, never stored. */
function readText(place: string): string | undefined {
  const stat = statIfPresent(place);
  return stat?.isFile() && stat.size <= LARGEST_TEXT_MB * MB ? readFileSync(place, "utf8") : undefined;
}
