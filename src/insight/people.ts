import { mailmapped } from "../git/ancestry.ts";
import { readConfig } from "../git/config.ts";
import type { Repo } from "../git/repo.ts";
import type { History } from "../history/history.ts";
import { CATEGORIES } from "../history/store/layout.ts";

export interface Person {
  name: string;
  email: string;
  /** All of theirs, in lower case. */
  addresses: string[];
  /** Their last commit anywhere in the repository, in seconds. */
  lastSeen: number;
}

export const DAY = 86_400;
export const GONE_AFTER_DAYS = 180;
const ROUTINE = CATEGORIES.map((category) => ["merge", "bot", "formatting"].includes(category));

/** Who made each commit, after `.mailmap`. One address is one person, and so is one name of several words. */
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
    const [byKey, byWritten] = [new Map<string, number>(), new Map<string, number>()];
    for (const [at, mapped] of (await mailmapped(history.repo, written)).entries()) {
      const opening = mapped.lastIndexOf("<");
      const [name, email] = [mapped.slice(0, opening).trim(), mapped.slice(opening + 1, -1)];
      const address = email.toLowerCase();
      const keys = [`<${address || name}>`, ...(name.includes(" ") ? [name] : [])];
      const known = byKey.get(keys[0] ?? "") ?? byKey.get(keys[1] ?? "");
      const person = known ?? all.push({ name, email, addresses: [], lastSeen: 0 }) - 1;
      for (const key of keys) byKey.set(key, byKey.get(key) ?? person);
      all[person]?.addresses.push(address);
      byWritten.set(written[at] ?? "", person);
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

  /** A place in `all`, or -1. */
  withAddress(email: string): number {
    return this.all.findIndex(({ addresses }) => addresses.includes(email.toLowerCase()));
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

/** The user's own, after `.mailmap`. */
export async function ownAddress(repo: Repo): Promise<string | undefined> {
  const config = await readConfig(repo, "^user\\.(name|email)$");
  const email = repo.env.GIT_AUTHOR_EMAIL || config.get("user.email")?.at(-1);
  const [mapped] = email ? await mailmapped(repo, [`${config.get("user.name")?.at(-1) ?? ""} <${email}>`]) : [];
  return mapped?.replace(/^.*<|>$/g, "");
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
