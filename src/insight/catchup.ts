import { ancestorsOf, difference, mainLineAt } from "../git/ancestry.ts";
import { secondsOf } from "../git/dates.ts";
import { resolveCommit } from "../git/objects.ts";
import { isAtOrBelow } from "../git/paths.ts";
import { isVague } from "../history/categories.ts";
import { forEachChange } from "../history/changes.ts";
import type { History } from "../history/history.ts";
import { excerptOf } from "../history/search/excerpt.ts";
import type { Doc } from "../history/store/layout.ts";
import { forgottenTest } from "../record/store.ts";
import { groupBy } from "../support/collections.ts";
import { isUserError, UsageError, UserError } from "../support/errors.ts";
import { ownAddress, People, routineTest } from "./people.ts";

export interface Happening {
  commit: string;
  author: string;
  date: string;
  subject: string;
  /** A summary is model-written. */
  reason: { text: string; from: "trailer" | "entry" | "message" | "summary" } | null;
}

export interface Catchup {
  /** What was asked for, and the commit that it stands for; null when all history is newer. */
  since: { text: string; commit: string | null };
  commits: number;
  /** Merges, bots' commits, formatting, and commits that change no source file: counted and not listed. */
  routine: number;
  /** The busiest first. `commits` holds the latest few of `count`. */
  areas: { area: string; count: number; commits: Happening[] }[];
}

const REASON_LENGTH = 240;
const MOST_AREAS = 12;

/** What came into HEAD's history after `since`, a revision or a date; by default after the user's last commit. */
export async function catchup(
  history: History,
  options: { since?: string; path?: string; limit: number },
): Promise<Catchup> {
  const { repo, head } = history;
  if (!head) throw new UserError("there is no commit yet");
  const { path: wanted = "" } = options;
  if (wanted && !history.files.some((path) => isAtOrBelow(path, wanted)))
    throw new UserError(`no commit changes '${wanted}'`);
  const people = await People.of(history);
  const base =
    options.since === undefined ? await ownLastCommit(history, people) : await baseOf(history, head, options.since);
  const hashes = base ? ((await difference(repo, base, head))?.gained ?? []) : await ancestorsOf(repo, head);
  const news = new Set(history.numbersOf(hashes));
  const isRoutine = routineTest(history);
  const changes: { commit: number; folders: string[]; lines: number }[] = [];
  forEachChange(history, ({ commit, lastPath: path, added, removed }) => {
    if (news.has(commit) && isAtOrBelow(path, wanted))
      changes.push({ commit, folders: path.split("/").slice(0, -1), lines: added + removed + 1 });
  });
  const listed = groupBy(
    changes.filter(({ commit }) => !isRoutine(commit)),
    ({ commit }) => commit,
  );
  const byArea = groupBy(listed.keys(), areaFinder(listed));
  const isForgotten = await forgottenTest(repo);
  const happening = (commit: number): Happening => {
    const { title: subject, date = "" } = history.messageOf(commit);
    const docs = history.docsAbout(commit).filter(({ id }) => !id || !isForgotten(id));
    const author = people.all[people.ofCommit[commit] ?? 0]?.name ?? "";
    return { commit: history.hashOf(commit), author, date, subject, reason: reasonIn(docs) };
  };
  const areas = [...byArea]
    .sort((a, b) => b[1].length - a[1].length)
    .map(([area, commits]) => ({
      area,
      count: commits.length,
      commits: commits.slice(0, options.limit).map(happening),
    }));
  const commits = options.path ? new Set(changes.map(({ commit }) => commit)).size : hashes.length;
  return {
    since: { text: options.since ?? "your last commit", commit: base ?? null },
    commits,
    routine: commits - listed.size,
    areas,
  };
}

/** A date stands for where the main line then was, so that older work merged since is news too. */
async function baseOf({ repo }: History, head: string, since: string): Promise<string | undefined> {
  const commit = await resolveCommit(repo, since);
  if (commit) return commit;
  const refusal = new UsageError(`'${since}' is not a revision or a date`, "use a tag, 2026-04-11 or '2 weeks ago'");
  // Git would read a date into any word with a digit, such as a mistyped tag.
  if (!/^\d{4}-|\b(?:ago|yesterday|today|last|noon|midnight)\b|\d \w|\w \d|day$/i.test(since)) throw refusal;
  const seconds = await secondsOf(repo, since, "00:00:00").catch((error: unknown) => {
    throw isUserError(error) ? refusal : error;
  });
  return mainLineAt(repo, head, seconds - 1);
}

async function ownLastCommit(history: History, people: People): Promise<string> {
  const email = await ownAddress(history.repo);
  const me = email ? people.withAddress(email) : -1;
  // A merge of the user's, as a pull makes, is how the news came in.
  const last = people.ofCommit.findLastIndex(
    (it, commit) => it === me && history.live[commit] && history.categoryOf(commit) !== "merge",
  );
  if (last >= 0) return history.hashOf(last);
  throw new UserError(email ? `no commit here is by ${email}` : "user.email is not set", {
    hint: "say from when: git why catchup '2 weeks ago'",
  });
}

/** Puts each commit where most of its lines are, as many folders deep as keeps the areas few. */
function areaFinder(changes: Map<number, { folders: string[]; lines: number }[]>): (commit: number) => string {
  const atDepth =
    (depth: number): ((commit: number) => string) =>
    (commit: number): string => {
      const byFolder = groupBy(changes.get(commit) ?? [], ({ folders }) => folders.slice(0, depth).join("/") || ".");
      const sized = [...byFolder].map(([area, own]) => ({ area, lines: own.reduce((sum, it) => sum + it.lines, 0) }));
      return sized.sort((a, b) => b.lines - a.lines)[0]?.area ?? ".";
    };
  return atDepth([4, 3, 2].find((depth) => new Set([...changes.keys()].map(atDepth(depth))).size <= MOST_AREAS) ?? 1);
}

function reasonIn(docs: readonly Doc[]): Happening["reason"] {
  const textOf = (kind: Doc["kind"]): string => docs.find((doc) => doc.kind === kind)?.text ?? "";
  const candidates: [NonNullable<Happening["reason"]>["from"], string | undefined][] = [
    ["trailer", /^Why: (.+)/m.exec(textOf("commit"))?.[1]],
    ["message", textOf("commit").split("\n\n", 1)[0]],
    ["entry", (/^Reasoning: (.+)/m.exec(textOf("entry")) ?? /^Prompt: (.+)/m.exec(textOf("entry")))?.[1]],
    ["summary", docs.find(({ kind }) => kind === "summary")?.title],
  ];
  const [from, text] = candidates.find(([, it]) => it && !isVague(it)) ?? [];
  return from && text ? { from, text: excerptOf(text, new Map(), REASON_LENGTH).text } : null;
}
