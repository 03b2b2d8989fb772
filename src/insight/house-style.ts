import { listCommits } from "../git/history.ts";
import { resolveCommit } from "../git/objects.ts";
import { literalPathspecs } from "../git/paths.ts";
import type { Repo } from "../git/repo.ts";
import { groupBy } from "../support/collections.ts";

/** How a repository's subjects are written. */
export interface HouseStyle {
  /** `fix(cart): …`, `cart: …` or neither. */
  form: "conventional" | "area" | "plain";
  /** What past commits to the same files gave as their scope or area. */
  scope: string | null;
  capital: boolean;
  fullStop: boolean;
}

const LOOKED_AT = 60;
const CONVENTIONAL = /^(?:feat|fix|docs|style|refactor|perf|test|build|ci|chore|revert)(?:\(([^()]+)\))?!?: +/;
const AREA = /^([\w./-]+): +/;
const KINDS: [type: string, files: RegExp][] = [
  ["docs", /\.(?:md|mdx|rst|adoc|txt)$|^docs?\//i],
  ["test", /(?:^|\/)(?:tests?|specs?|__tests__)\/|[._](?:test|spec)\.\w+$|(?:^|\/)test_/],
  ["ci", /^\.(?:github\/workflows\/|gitlab-ci|circleci\/)/],
];

export async function houseStyle(repo: Repo, paths: readonly string[]): Promise<HouseStyle> {
  const all = await subjectsOf(repo, []);
  const usually = (test: (subject: string) => boolean): boolean => all.filter(test).length > all.length / 2;
  const form = usually((it) => CONVENTIONAL.test(it))
    ? "conventional"
    : usually((it) => AREA.test(it))
      ? "area"
      : "plain";
  const pattern = form === "conventional" ? CONVENTIONAL : AREA;
  const nearby = form === "plain" ? [] : await subjectsOf(repo, paths);
  const scopes = [...groupBy(nearby, (subject) => pattern.exec(subject)?.[1] ?? null)].filter(
    ([scope]) => scope || form !== "area",
  );
  return {
    form,
    scope:
      scopes.sort((a, b) => b[1].length - a[1].length || Number(a[0] === null) - Number(b[0] === null))[0]?.[0] ?? null,
    capital: !usually((subject) => /^\p{Ll}/u.test(withoutPrefix(subject))),
    fullStop: usually((subject) => subject.endsWith(".")),
  };
}

/** `what` as a subject in that style. `why` and the paths help to choose a conventional type. */
export function subjectIn(
  { form, scope, capital, fullStop }: HouseStyle,
  what: string,
  why: string,
  paths: readonly string[],
): string {
  const words = withoutPrefix(what).replace(/\.$/, "");
  // An identifier keeps its case.
  const cased = words.replace(/^\p{L}(?=\p{Ll}*(?: |$))/u, (first) =>
    capital ? first.toUpperCase() : first.toLowerCase(),
  );
  const area = scope ?? paths[0]?.replace(/\/.*|(?<=.)\.\w+$/s, "");
  const prefix = {
    conventional: `${typeOf(words, why, paths)}${scope ? `(${scope})` : ""}: `,
    area: `${area}: `,
    plain: "",
  };
  return prefix[form] + cased + (fullStop && !cased.endsWith("…") ? "." : "");
}

function typeOf(what: string, why: string, paths: readonly string[]): string {
  const byFiles = KINDS.find(([, files]) => paths.every((path) => files.test(path)))?.[0];
  if (byFiles) return byFiles;
  if (/^(?:refactor|rename|move|extract|simplify|split|tidy)/i.test(what)) return "refactor";
  return /\b(?:fix|bug|crash|fail|broke|wrong|incorrect|regress|leak)/i.test(`${what} ${why}`) ? "fix" : "feat";
}

function withoutPrefix(subject: string): string {
  return subject.replace(CONVENTIONAL.test(subject) ? CONVENTIONAL : AREA, "");
}

async function subjectsOf(repo: Repo, paths: readonly string[]): Promise<string[]> {
  const head = await resolveCommit(repo, "HEAD");
  const subjects: string[] = [];
  const args = ["--no-merges", `--max-count=${LOOKED_AT}`, head ?? "", "--", ...literalPathspecs(paths)];
  for await (const batch of head ? listCommits(repo, args) : [])
    subjects.push(...batch.filter(({ author }) => !author.includes("[bot]")).map(({ subject }) => subject));
  return subjects;
}
