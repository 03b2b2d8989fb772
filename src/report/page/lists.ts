import { groupBy } from "../../support/collections.ts";
import type { ReportedChange, ReportedCommit } from "../model.ts";
import { type Kind, kindOf, kindOfChange } from "../summary.ts";
import { amount, type Child, el, fold, paged, span } from "./dom.ts";

type Fact = [name: string, value: Child];

export function timeline(commits: readonly ReportedCommit[], namesRepo: boolean): HTMLElement {
  return paged(commits, (commit) => {
    const { date, subject, person, reviewers, changes } = commit;
    const agents = [...new Set(changes.flatMap(({ agent }) => agent ?? []))];
    const heading = [
      el("time", { datetime: date }, date.slice(0, 10)),
      span(
        "headline",
        el("strong", {}, subject),
        span("byline", line(namesRepo && commit.repo, person, commit.commit.slice(0, 8), commit.why)),
      ),
      span(
        "marks",
        badge(kindOf(commit), agents),
        span(reviewers.length > 0 ? "review yes" : "review", reviewers.length > 0 ? "Reviewed" : "No reviewer"),
      ),
    ];
    return fold(heading, () => [
      facts(commitFacts(commit)),
      paged(changes, (change) => changeCard(change, el("code", {}, change.path))),
    ]);
  });
}

export function files(commits: readonly ReportedCommit[], namesRepo: boolean): HTMLElement {
  const rows = commits.flatMap((commit) => commit.changes.map((change) => ({ commit, change })));
  const byFile = [
    ...groupBy(rows, ({ commit, change }) => (namesRepo ? `${commit.repo}/${change.path}` : change.path)),
  ];
  byFile.sort(([a], [b]) => (a < b ? -1 : 1));
  return paged(byFile, ([path, own]) => {
    const entries = own.filter(({ change }) => change.entry).length;
    const counts = line(
      amount(new Set(own.map(({ commit }) => commit)).size, "commit"),
      amount(entries, "entry", "entries"),
    );
    return fold([span("headline", el("code", {}, path)), span("marks byline", counts)], () => [
      paged(own, ({ commit, change }) => {
        const heading = span(
          "",
          el("strong", {}, commit.subject),
          span("byline", line(commit.date.slice(0, 10), commit.person, commit.commit.slice(0, 8))),
        );
        return changeCard(change, heading, [["Reviewers", reviewersOf(commit)]]);
      }),
    ]);
  });
}

function commitFacts(commit: ReportedCommit): Fact[] {
  const { person, email, what, why, merge, request } = commit;
  return [
    ["Person", `${person} <${email}>`],
    ["What", what],
    ["Why", why],
    ["Commit", el("code", {}, commit.commit)],
    ["Reviewers", reviewersOf(commit)],
    ["Merge", line(request, merge && `${merge.commit.slice(0, 8)} by ${merge.by} on ${merge.date.slice(0, 10)}`)],
  ];
}

function changeCard(change: ReportedChange, heading: Node, more: Fact[] = []): HTMLElement {
  const { agent, model, mode, session, entry, forgotten, evidence } = change;
  const absence = forgotten
    ? "This entry was removed with git why forget."
    : evidence === "trailer"
      ? "No entry; only the commit's trailers name the agent."
      : "No entry says who or what wrote this.";
  const own: Fact[] = [
    ["Prompt", change.prompt && el("blockquote", {}, change.prompt)],
    ["Context", change.context],
    ["Reasoning", change.reasoning],
    ["Plan", change.plan],
    ["Investigation", change.investigation],
    ["Decisions", change.decisions],
    ["Verification", change.verification],
    ["Agent", agent && line(agent, model ?? "model unknown", mode ?? "mode unknown", session && `session ${session}`)],
    ["Entry", entry && el("code", {}, entry)],
  ];
  return el(
    "article",
    { class: "change", tabindex: "-1" },
    el("header", {}, heading, badge(kindOfChange(change), agent ? [agent] : [])),
    (forgotten || !entry) && el("p", { class: "byline" }, absence),
    facts([...own, ...more]),
  );
}

function reviewersOf({ reviewers }: ReportedCommit): Child {
  return reviewers.join("\n") || span("byline", "None recorded");
}

function badge(kind: Kind, agents: string[]): HTMLElement {
  const text = {
    autonomous: line(agents.join(", "), "autonomous"),
    agent: agents.join(", "),
    human: "person",
    unknown: "unknown",
  }[kind];
  return span("badge", span(`dot ${kind}`), span("badge-text", text));
}

function facts(all: Fact[]): Child {
  const known = all.filter(([, value]) => value);
  return (
    known.length > 0 &&
    el("dl", { class: "facts" }, ...known.flatMap(([name, value]) => [el("dt", {}, name), el("dd", {}, value)]))
  );
}

function line(...parts: (string | false | null | undefined)[]): string {
  return parts.filter(Boolean).join(" · ");
}
