import { mailmapped } from "../git/ancestry.ts";
import type { History } from "../history/history.ts";
import { CATEGORIES } from "../history/store/layout.ts";

export interface Person {
  name: string;
  email: string;
  /** Their last commit anywhere in the repository, in seconds. */
  lastSeen: number;
}

export const DAY = 86_400;
export const GONE_AFTER_DAYS = 180;
const ROUTINE = CATEGORIES.map((category) => ["merge", "bot", "formatting"].includes(category));

/** Who made each commit, after `.mailmap`. One address is one person. */
export class People {
  private constructor(
    readonly all: Person[],
    /** For each commit, a place in `all`. */
    readonly ofCommit: Uint32Array,
    /** The latest commit's time. Ages count from it, so that a repository at rest keeps its owners. */
    readonly now: number,
  ) {}

  static async of(history: History): Promise<People> {
    const written = [...new Set(history.segments.flatMap((segment) => segment.authors))];
    const all: Person[] = [];
    const [byAddress, byWritten] = [new Map<string, number>(), new Map<string, number>()];
    for (const [at, mapped] of (await mailmapped(history.repo, written)).entries()) {
      const opening = mapped.lastIndexOf("<");
      const [name, email] = [mapped.slice(0, opening).trim(), mapped.slice(opening + 1, -1)];
      const address = email.toLowerCase() || name;
      if (!byAddress.has(address)) byAddress.set(address, all.push({ name, email, lastSeen: 0 }) - 1);
      byWritten.set(written[at] ?? "", byAddress.get(address) ?? 0);
    }
    const ofCommit = new Uint32Array(history.count);
    let first = 0;
    for (const { authors, commits, commitCount } of history.segments) {
      const own = authors.map((author) => byWritten.get(author) ?? 0);
      const { author } = commits;
      for (let at = 0; at < commitCount; at++) ofCommit[first + at] = own[author[at] as number] as number;
      first += commitCount;
    }
    return new People(all, ofCommit, noteLastSeen(history, all, ofCommit));
  }

  hasLeft({ lastSeen }: Person): boolean {
    return this.now - lastSeen > GONE_AFTER_DAYS * DAY;
  }
}

/** Tells the commits that say nothing of who knows the code or where it is weak: merges, bots' and formatting. */
export function routineTest(history: History): (commit: number) => boolean {
  const categories = history.column("category");
  return (commit) => ROUTINE[categories[commit] as number] as boolean;
}

export function dayOf(seconds: number): string {
  return new Date(seconds * 1000).toISOString().slice(0, 10);
}

/** Gives the latest time. One in the future is a wrong clock. */
function noteLastSeen(history: History, all: Person[], ofCommit: Uint32Array): number {
  const [times, { live }, latest] = [history.column("time"), history, Math.floor(Date.now() / 1000) + DAY];
  const seen = new Uint32Array(all.length);
  for (let commit = 0; commit < times.length; commit++) {
    const time = times[commit] as number;
    const person = ofCommit[commit] as number;
    if (live[commit] === 1 && time <= latest && time > (seen[person] as number)) seen[person] = time;
  }
  for (const [at, person] of all.entries()) person.lastSeen = seen[at] ?? 0;
  return seen.reduce((most, time) => Math.max(most, time), 0);
}
