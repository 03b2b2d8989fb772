import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { readIfPresent } from "../support/files.ts";
import type { Repo } from "./repo.ts";
import { type GitPlace, gitText, tryGit } from "./run.ts";

/** How to get from one commit's history to another's. Parents come before their children. */
export interface Difference {
  gained: string[];
  lost: string[];
}

const PARENTS_FIRST = ["rev-list", "--date-order", "--reverse"];

export async function ancestorsOf(place: GitPlace, commit: string): Promise<string[]> {
  return linesOf(await gitText(place, [...PARENTS_FIRST, commit, "--"]));
}

/** Nothing when `from` no longer exists. */
export async function difference(place: GitPlace, from: string, to: string): Promise<Difference | undefined> {
  // Asking for an order makes git walk all history where there is no commit graph.
  const { code, stdout } = await tryGit(place, ["rev-list", "--left-right", "--parents", `${from}...${to}`, "--"]);
  if (code !== 0) return undefined;
  const rows = linesOf(stdout.toString());
  const side = (mark: string): string[][] => rows.flatMap((row) => (row[0] === mark ? [row.slice(1).split(" ")] : []));
  return { gained: parentsFirst(side(">").reverse()), lost: side("<").map(([hash = ""]) => hash) };
}

/** Nothing when the two share no history, as in a shallow clone that is too short. */
export async function mergeBase(place: GitPlace, one: string, other: string): Promise<string | undefined> {
  return (await tryGit(place, ["merge-base", one, other])).stdout.toString().trim() || undefined;
}

/** Where the main line of `head` stood at a time, in seconds. */
export async function mainLineAt(place: GitPlace, head: string, seconds: number): Promise<string | undefined> {
  const args = ["rev-list", "--max-count=1", "--first-parent", `--min-age=${Math.floor(seconds)}`, head, "--"];
  return (await gitText(place, args)).trim() || undefined;
}

/** Changes when a shallow clone is deepened, which gives its oldest commits parents and so other diffs. */
export function shallowBoundary({ commonDir }: Repo): string {
  return readIfPresent(join(commonDir, "shallow"))?.toString() ?? "";
}

/** Whether a shallow clone lacks the commit's parents, so that it seems to have added every line. */
export async function isCutOff(repo: Repo, commit: string): Promise<boolean> {
  if (!shallowBoundary(repo).includes(commit)) return false;
  // A true first commit can be listed as well.
  return /^tree \w+\nparent /.test(await gitText(repo, ["cat-file", "commit", commit]));
}

export function isPartialClone({ commonDir }: Repo): boolean {
  const packs = join(commonDir, "objects/pack");
  return existsSync(packs) && readdirSync(packs).some((name) => name.endsWith(".promisor"));
}

/** Each `Name <email>` as `.mailmap` spells it. */
export async function mailmapped(place: GitPlace, people: readonly string[]): Promise<string[]> {
  if (people.length === 0) return [];
  const { code, stdout } = await tryGit(place, ["check-mailmap", "--stdin"], {
    input: `${people.join("\n")}\n`,
    env: { GIT_FLUSH: "0" },
  });
  const mapped = linesOf(stdout.toString());
  return code === 0 && mapped.length === people.length ? mapped : [...people];
}

function parentsFirst(rows: string[][]): string[] {
  const waiting = new Map(rows.map(([hash = "", ...parents]) => [hash, parents]));
  const ordered: string[] = [];
  for (const [start = ""] of rows) {
    for (const stack = [start]; stack.length > 0; ) {
      const hash = stack.at(-1) ?? "";
      const parent = waiting.get(hash)?.find((it) => waiting.has(it));
      if (parent) stack.push(parent);
      else if (waiting.delete(stack.pop() ?? "")) ordered.push(hash);
    }
  }
  return ordered;
}

function linesOf(text: string): string[] {
  return text.split("\n").slice(0, -1);
}
