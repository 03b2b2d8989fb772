import { lstatSync, readFileSync, type Stats } from "node:fs";
import type { Session } from "../../providers/session.ts";
import { type ChangedFile, LARGEST_TEXT_MB, pathsOf, type TextDiff } from "../git/diff.ts";
import type { Repo } from "../git/repo.ts";
import { groupBy } from "../support/collections.ts";
import { counted } from "../support/text.ts";
import { creditLookup } from "./entries.ts";
import { Activity } from "./match/activity.ts";
import { type Attribution, attribute, explainsAll } from "./match/attribute.ts";
import type { StagedRecords } from "./records.ts";
import { sessionRequest, TIME_LIMIT_SECONDS } from "./request.ts";
import { type FoundSession, findSessions, type SessionRequest } from "./sessions/find.ts";
import { SessionLoader } from "./sessions/load.ts";
import type { StagedChange } from "./staged.ts";

/** The staged side of the comparison. */
export interface StagedText {
  files: ChangedFile[];
  diffs: Map<string, TextDiff>;
  records: StagedRecords;
}

const MB = 1024 * 1024;
const MOST_TEXT_MB = 128;

/** The recent sessions that may be behind some staged files. */
export class Evidence {
  /** The staged files that are small enough to compare. */
  readonly comparable: ChangedFile[];
  private loader: SessionLoader | undefined;
  private limits: string[] = [];

  private constructor(
    readonly request: SessionRequest,
    private readonly baseTime: number,
    private readonly files: ChangedFile[],
    /** Each staged file as it is in the work tree. */
    private readonly stats: Map<string, Stats | undefined>,
    readonly found: FoundSession[],
    private readonly problems: string[],
  ) {
    this.comparable = withinSizeLimits(files, stats);
  }

  /** Lists the sessions, and reads none. */
  static async find(repo: Repo, change: StagedChange, files: ChangedFile[]): Promise<Evidence> {
    const stats = new Map(files.map(({ path }) => [path, statOf(`${repo.root}/${path}`)]));
    let workBegan = change.head ? change.base.time : 0;
    for (const stat of stats.values()) workBegan = Math.min(workBegan, stat?.mtimeMs ?? workBegan);
    const request = await sessionRequest(repo, workBegan);
    const { found, problems } = files.length > 0 ? await findSessions(request) : { found: [], problems: [] };
    return new Evidence(request, change.base.time, files, stats, found, problems);
  }

  /** Sessions that could not be read, and limits that were reached. */
  get warnings(): string[] {
    return [...this.problems, ...(this.loader?.problems ?? []), ...this.limits];
  }

  /** Whether the change is so large that its text should be asked for only once a session bears on it. */
  get isLarge(): boolean {
    return (
      this.files.length > 200 || [...this.stats.values()].reduce((sum, stat) => sum + (stat?.size ?? 0), 0) > 4 * MB
    );
  }

  load(cachesWords: boolean, found: readonly FoundSession[] = this.found): Promise<Session[]> {
    this.loader ??= new SessionLoader(this.request, pathsOf(this.files), cachesWords);
    return this.loader.load(found);
  }

  /** Sessions that have lain still since the base commit are read only when the others leave something open. */
  async attribute(cachesWords: boolean, staged: Promise<StagedText>): Promise<Attribution[]> {
    const active = this.found.filter(({ modified }) => modified >= this.baseTime);
    const first = await this.load(cachesWords, active);
    const attributions = this.attributeTo(first, await staged);
    if (active.length === this.found.length || this.isSettled(attributions, await staged)) return attributions;
    const all = await this.load(cachesWords);
    const unchanged = all.length === first.length && all.every(({ id }, at) => id === first[at]?.id);
    return unchanged ? attributions : this.attributeTo(all, await staged);
  }

  private isSettled(attributions: Attribution[], { files, diffs }: StagedText): boolean {
    // An older step may be a copy of one in an older session.
    if (attributions.some(({ steps }) => steps.some(({ time }) => time < this.baseTime))) return false;
    const byFile = groupBy(attributions, ({ file }) => file);
    return files.every((file) => {
      const [own, diff] = [byFile.get(file), diffs.get(file.path)];
      return own && (!diff || explainsAll(diff, own));
    });
  }

  /** Attributes each file in turn, until the time is up. */
  private attributeTo(sessions: Session[], { files, diffs, records }: StagedText): Attribution[] {
    const { roots, deadline } = this.request;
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
        baseTime: this.baseTime,
        modified: this.stats.get(file.path)?.mtimeMs,
        readText,
        creditedBefore: creditLookup((session) => records.committed(file.path, session)),
      };
      attributions.push(...attribute(subject, activity));
    }
    return attributions;
  }

  private sizeWarnings(activity: Activity): string[] {
    const comparable = new Set(this.comparable);
    const [missed, ...more] = this.files.filter((file) => {
      return !comparable.has(file) && activity.editsOf([`${this.request.roots[0]}/${file.path}`]).length > 0;
    });
    if (!missed) return [];
    const others = more.length > 0 ? ` and ${counted(more.length, "other file")}` : "";
    return [`'${missed.path}'${others} not compared: over ${LARGEST_TEXT_MB} MB, or ${MOST_TEXT_MB} MB in all`];
  }
}

/** Smallest first, so that one large file costs only itself. */
function withinSizeLimits(files: ChangedFile[], stats: Map<string, Stats | undefined>): ChangedFile[] {
  const sizeOf = ({ path }: ChangedFile): number => stats.get(path)?.size ?? 0;
  let total = 0;
  return files
    .toSorted((a, b) => sizeOf(a) - sizeOf(b))
    .filter((file) => {
      total += sizeOf(file);
      return sizeOf(file) <= LARGEST_TEXT_MB * MB && total <= MOST_TEXT_MB * MB;
    });
}

/** Only ever compared with staged text, never stored. */
function readText(place: string): string | undefined {
  const stat = statOf(place);
  return stat?.isFile() && stat.size <= LARGEST_TEXT_MB * MB ? readFileSync(place, "utf8") : undefined;
}

function statOf(place: string): Stats | undefined {
  try {
    return lstatSync(place, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}
