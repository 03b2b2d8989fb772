import { mailmapped } from "../git/ancestry.ts";
import { readConfig } from "../git/config.ts";
import type { Repo } from "../git/repo.ts";
import { mappedAuthors } from "../history/authors.ts";
import type { History } from "../history/history.ts";
import { CATEGORIES, type Column } from "../history/store/layout.ts";

export interface Person {
  name: string;
  email: string;
  /** All of theirs, in lower case. */
  addresses: string[];
  /** Their last commit anywhere in the repository, in seconds. */
  lastSeen: number;
}

export const DAY = 86_400;
const GONE_AFTER_DAYS = 180;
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
    const { all, ofAuthor } = merged(await mappedAuthors(history));
    const ofCommit = new Uint32Array(history.count);
    const seen = new Uint32Array(all.length);
    // A time in the future is a wrong clock.
    const latest = Math.floor(Date.now() / 1000) + DAY;
    let first = 0;
    for (const { commits, commitCount } of history.segments) {
      assign(commits.author, ofAuthor, ofCommit.subarray(first));
      noteLastSeen(commits.time, history.live.subarray(first), ofCommit.subarray(first), latest, seen);
      first += commitCount;
    }
    all.forEach((person, at) => {
      person.lastSeen = seen[at] ?? 0;
    });
    return new People(
      all,
      ofCommit,
      seen.reduce((most, time) => Math.max(most, time), 0),
    );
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

function merged(mapped: readonly string[]): { all: Person[]; ofAuthor: Uint32Array } {
  const all: Person[] = [];
  const [byAddress, byName] = [new Map<string, number>(), new Map<string, number>()];
  const ofAuthor = new Uint32Array(mapped.length);
  mapped.forEach((text, at) => {
    const opening = text.lastIndexOf("<");
    const name = text.slice(0, opening).trim();
    const email = text.slice(opening + 1, -1);
    const address = email.toLowerCase() || name;
    const person =
      byAddress.get(address) ?? byName.get(name) ?? all.push({ name, email, addresses: [], lastSeen: 0 }) - 1;
    byAddress.set(address, person);
    if (name.includes(" ")) byName.set(name, person);
    all[person]?.addresses.push(address);
    ofAuthor[at] = person;
  });
  return { all, ofAuthor };
}

function assign(authors: Column, people: Uint32Array, ofCommit: Uint32Array): void {
  for (let at = 0; at < authors.length; at++) ofCommit[at] = people[authors[at] as number] as number;
}

function noteLastSeen(times: Column, live: Uint8Array, ofCommit: Uint32Array, latest: number, seen: Uint32Array): void {
  for (let at = 0; at < times.length; at++) {
    const time = times[at] as number;
    const person = ofCommit[at] as number;
    if (live[at] === 1 && time <= latest && time > (seen[person] as number)) seen[person] = time;
  }
}
