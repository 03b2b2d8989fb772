import type { Report, ReportedChange, ReportedCommit } from "../../report/model.ts";
import { KIND_NAMES, KINDS, type Summary } from "../../report/summary.ts";
import { groupBy } from "../../support/collections.ts";
import { percent } from "../../support/percent.ts";
import { counted, withText } from "../../support/text.ts";
import type { Item, Outline } from "./outline.ts";
import { clip, shortHash } from "./text.ts";

const MOST_FOLDERS = 8;
const MOST_PATHS = 4;
const MOST_TURNS = 3;
const LONGEST_QUOTE = 240;

/** `limit` is the number of commits whose chain is spelt out. */
export function reportOutline({ repos, filters, commits }: Report, summary: Summary, limit: number): Outline {
  const scope = [...new Set(repos.map(({ range }) => range)), ...filters].join(", ");
  const title = `Changes in ${repos.map(({ name }) => name).join(", ")} (${scope})`;
  if (commits.length === 0) return { title, summary: "No change matches.", parts: [] };
  const kinds = KINDS.filter((kind) => summary.kinds[kind].commits > 0).map((kind) => {
    const { commits: count, reviewed } = summary.kinds[kind];
    return {
      name: KIND_NAMES[kind],
      text: `${counted(count, "commit")} (${percent(count, summary.commits)}), ${count - reviewed} with no reviewer`,
    };
  });
  const named = (name: string, all: Summary["agents"]): Item[] =>
    all.length > 0 ? [{ name, text: all.map((it) => `${it.name} (${it.commits})`).join(", ") }] : [];
  const folders = summary.folders.slice(0, MOST_FOLDERS).map(({ folder, changes, recorded }) => ({
    name: folder,
    text: `${percent(recorded, changes)} of ${counted(changes, "change")}`,
  }));
  const rest =
    commits.length > limit
      ? [{ text: `And ${commits.length - limit} more; --csv, --ndjson and --html have them all.` }]
      : [];
  const period = `${commits.at(-1)?.date.slice(0, 10)} to ${commits[0]?.date.slice(0, 10)}`;
  return {
    title,
    summary: `${counted(summary.commits, "commit")}, ${counted(summary.changes, "file change")} and ${counted(summary.entries, "entry", "entries")}, from ${period}.`,
    parts: [
      {
        heading: "Who wrote them",
        items: [...kinds, ...named("Agents", summary.agents), ...named("Models", summary.models)],
      },
      { heading: "Changes that have an entry", items: folders },
      { heading: "Commits", items: [...commits.slice(0, limit).map((it) => chain(it, repos.length > 1)), ...rest] },
    ],
  };
}

function chain(
  { repo, commit, date, subject, person, reviewers, merge, request, changes }: ReportedCommit,
  namesRepo: boolean,
): Item {
  const turns = [
    ...groupBy(changes, ({ origin, agent, session, prompt }) => `${origin} ${agent} ${session} ${prompt}`).values(),
  ];
  const merged = [request, merge && `${shortHash(merge.commit)} by ${merge.by}`].filter(Boolean).join(", ");
  const details: [string, string | false | null | undefined][] = [
    ["Person", person],
    ...turns.slice(0, MOST_TURNS).flatMap(turnDetails),
    ["More", turns.length > MOST_TURNS && counted(turns.length - MOST_TURNS, "other request")],
    ["Reviewers", reviewers.join(", ") || "none recorded"],
    ["Merge", merged],
  ];
  return {
    name: `${namesRepo ? `${repo} ` : ""}${shortHash(commit)}`,
    text: `${date.slice(0, 10)} ${subject}`,
    details: withText(details).map(([label, text]) => [label, clip(text, LONGEST_QUOTE)]),
  };
}

function turnDetails(changes: ReportedChange[]): [string, string | null | undefined][] {
  const [first] = changes;
  const paths = [...new Set(changes.map(({ path }) => path))];
  const files =
    paths.slice(0, MOST_PATHS).join(", ") + (paths.length > MOST_PATHS ? ` and ${paths.length - MOST_PATHS} more` : "");
  const by =
    first?.origin === "agent"
      ? [first.agent, first.model, first.mode].filter(Boolean).join(", ")
      : first?.origin === "human"
        ? "a person"
        : "unknown";
  return [
    ["Files", `${files} (${by})`],
    ["Prompt", first?.prompt],
    ["Context", first?.context],
    ["Reasoning", changes.find(({ reasoning }) => reasoning)?.reasoning],
    ["Plan", [first?.plan, first?.investigation].filter(Boolean).join(", ")],
    ["Tests", first?.verification?.replace(/^- /, "").replaceAll("\n- ", "; ")],
  ];
}
