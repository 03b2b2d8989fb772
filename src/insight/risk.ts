import { shallowBoundary } from "../git/ancestry.ts";
import { type Change, forEachChange } from "../history/changes.ts";
import type { History } from "../history/history.ts";
import { counted } from "../support/text.ts";
import { span } from "../support/trace.ts";
import { filesAt } from "./files.ts";
import { DAY, dayOf, People, type Person, routineTest } from "./people.ts";

export type Level = "low" | "medium" | "high";

export interface Owner {
  name: string;
  email: string;
  /** Of all lines added and removed. */
  share: number;
  /** Days, as YYYY-MM-DD: their last change here, and their last commit anywhere. */
  lastChange: string;
  lastSeen: string;
  left: boolean;
}

export interface Risk {
  path: string;
  /** Of needing a fix soon. It follows `score` alone, since who owns a file did not predict that. */
  level: Level;
  /** Its changes, each counting half as much every `HALF_LIFE_DAYS`. A folder has that of the file at the middle of its work. */
  score: number;
  changes: number;
  /** In the last `RECENT_DAYS`. */
  recentChanges: number;
  /** The fewest people who together changed over half of its lines. */
  busFactor: number;
  owners: Owner[];
  /** Someone who changed over half of its lines has left the repository. */
  ghost: boolean;
  reasons: string[];
}

export interface RiskReport extends Risk {
  kind: "file" | "folder";
  /** The day of the latest commit, from which ages count. */
  asOf: string;
  files: { all: number; high: number; ghost: number };
  /** A folder's files with the highest scores, and its ghost files with the most lines changed. */
  hotspots: Risk[];
  ghosts: Risk[];
}

/** What the changes to some files add up to. */
export interface Tally {
  path: string;
  score: number;
  changes: number;
  recentChanges: number;
  lines: number;
  lastCommit: number;
  byPerson: Map<number, { lines: number; last: number }>;
}

const HALF_LIFE_DAYS = 180;
const RECENT_DAYS = 90;
const LEVELS: [least: number, level: Level][] = [
  [4, "high"],
  [1.5, "medium"],
];
const MOST_OWNERS = 5;
const SHALLOW = "this clone is shallow, so the counts and owners may be wrong; run 'git fetch --unshallow'";

export async function risk(history: History, path: string, limit: number): Promise<RiskReport> {
  const [files, people] = [
    await span("risk.files", () => filesAt(history, path)),
    await span("risk.people", () => People.of(history)),
  ];
  const { each, whole } = await span("risk.tally", () => tally(history, people, files));
  const isFile = files.has(path);
  const byScore = each.sort((a, b) => b.score - a.score || b.changes - a.changes);
  const ghosts = each.filter((it) => isGhost(it, people)).sort((a, b) => b.lines - a.lines);
  const counts = {
    all: files.size,
    high: each.filter(({ score }) => levelOf(score) === "high").length,
    ghost: ghosts.length,
  };
  const own = riskOf({ ...whole, path: path || ".", score: middleScore(byScore) }, people);
  const listed = (some: Tally[]): Risk[] => (isFile ? [] : some.slice(0, limit).map((it) => riskOf(it, people)));
  const spread = [
    `${counts.high} of its ${counted(counts.all, "file")} ${counts.high === 1 ? "changes" : "change"} often enough to be a high risk`,
    ...(counts.ghost > 0 ? [`the main author of ${counted(counts.ghost, "file")} has left`] : []),
  ];
  const caveat = shallowBoundary(history.repo) ? [SHALLOW] : [];
  const reasons = [...own.reasons, ...(isFile ? [] : spread), ...caveat];
  const [hotspots, asOf] = [listed(byScore), dayOf(people.now)];
  return { ...own, reasons, kind: isFile ? "file" : "folder", asOf, files: counts, hotspots, ghosts: listed(ghosts) };
}

/** For each of the files, by their present names, and for all of them together. */
export function tally(history: History, people: People, files: ReadonlySet<string>): { each: Tally[]; whole: Tally } {
  const empty = (path: string): Tally => ({
    path,
    score: 0,
    changes: 0,
    recentChanges: 0,
    lines: 0,
    lastCommit: -1,
    byPerson: new Map(),
  });
  const byPath = new Map([...files].map((path) => [path, empty(path)]));
  const whole = empty("");
  const [times, isRoutine] = [history.column("time"), routineTest(history)];
  const add = (to: Tally, commit: number, lines: number): void => {
    const time = Math.min(times[commit] as number, people.now);
    if (to.lastCommit !== commit) {
      const age = (people.now - time) / DAY;
      to.lastCommit = commit;
      to.changes++;
      to.recentChanges += Number(age <= RECENT_DAYS);
      to.score += Math.exp((-Math.LN2 * age) / HALF_LIFE_DAYS);
    }
    to.lines += lines;
    const person = people.ofCommit[commit] as number;
    const own = to.byPerson.get(person);
    if (!own) return void to.byPerson.set(person, { lines, last: time });
    own.lines += lines;
    if (time > own.last) own.last = time;
  };
  const visit = ({ commit, lastPath, status, added, removed }: Change): void => {
    if (isRoutine(commit) || (status === "R" && added + removed === 0)) return;
    // A binary file has no lines, and a partial clone counts none.
    const lines = Math.max(added + removed, 1);
    add(byPath.get(lastPath) as Tally, commit, lines);
    add(whole, commit, lines);
  };
  forEachChange(history, visit, { lastPath: (path) => files.has(path) });
  return { each: [...byPath.values()], whole };
}

export function riskOf(tallied: Tally, people: People): Risk {
  const { path, score, changes, recentChanges } = tallied;
  const shares = Float64Array.from(tallied.byPerson.values(), ({ lines }) => lines)
    .sort()
    .reverse();
  let busFactor = 0;
  for (let held = 0; held <= tallied.lines / 2 && busFactor < shares.length; ) held += shares[busFactor++] ?? 0;
  const owners = ownersOf(tallied, people, MOST_OWNERS);
  const ghost = isGhost(tallied, people);
  const [main] = owners;
  const ownership = main && `${main.name} made ${Math.round(main.share * 100)}% of the changed lines`;
  const reasons = [
    `${counted(recentChanges, "change")} in the last ${RECENT_DAYS} days, and ${changes} in all`,
    ...(ghost
      ? [`${ownership}, and has not committed since ${main?.lastSeen}`]
      : busFactor === 1
        ? [`its bus factor is 1: ${ownership}`]
        : []),
  ];
  return {
    path,
    level: levelOf(score),
    score: Number(score.toPrecision(4)),
    changes,
    recentChanges,
    busFactor,
    owners,
    ghost,
    reasons,
  };
}

/** The largest share first. */
export function ownersOf(
  { byPerson, lines }: Tally,
  people: People,
  most: number,
  counts: (person: Person) => boolean = (): boolean => true,
): Owner[] {
  const all = Array.from(byPerson, ([at, own]) => ({ person: people.all[at] as Person, own })).filter(({ person }) =>
    counts(person),
  );
  return all
    .sort((a, b) => b.own.lines - a.own.lines || b.own.last - a.own.last)
    .slice(0, most)
    .map(({ person, own }) => {
      const { name, email, lastSeen } = person;
      const share = Math.round((own.lines / lines) * 1000) / 1000;
      return {
        name,
        email,
        share,
        lastChange: dayOf(own.last),
        lastSeen: dayOf(lastSeen),
        left: people.hasLeft(person),
      };
    });
}

function isGhost({ byPerson, lines }: Tally, people: People): boolean {
  let main: Person | undefined;
  byPerson.forEach((own, person) => {
    if (own.lines > lines / 2) main = people.all[person];
  });
  return main !== undefined && people.hasLeft(main);
}

function levelOf(score: number): Level {
  return LEVELS.find(([least]) => score >= least)?.[1] ?? "low";
}

/** Half of all the work goes to files that score at least this. */
function middleScore(byScore: readonly Tally[]): number {
  let left = byScore.reduce((sum, { score }) => sum + score, 0) / 2;
  for (const { score } of byScore) {
    left -= score;
    if (left <= 0) return score;
  }
  return 0;
}
