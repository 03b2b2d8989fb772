import { groupBy } from "../../support/collections.ts";
import { percent } from "../../support/percent.ts";
import type { ReportedCommit } from "../model.ts";
import { KIND_NAMES, KINDS, kindOf, type Summary, summarize } from "../summary.ts";
import { amount, type Child, el, number, span } from "./dom.ts";
import { type Period, periodsOf } from "./periods.ts";

const MOST_FOLDERS = 8;

export function overview(commits: readonly ReportedCommit[]): HTMLElement[] {
  const summary = summarize(commits);
  return [tiles(summary), el("div", { class: "charts" }, shareChart(commits), coverageChart(summary))];
}

function tiles({ commits, changes, entries, kinds: { agent, autonomous }, folders }: Summary): HTMLElement {
  const byAgents = agent.commits + autonomous.commits;
  const recorded = folders.reduce((sum, folder) => sum + folder.recorded, 0);
  const unreviewed = autonomous.commits - autonomous.reviewed;
  const tile = (name: string, figure: string, detail: string, tone: string = ""): HTMLElement =>
    el(
      "div",
      { class: `card tile ${tone}` },
      el("dt", {}, name),
      el("dd", { class: "figure" }, figure),
      el("dd", {}, detail),
    );
  return el(
    "dl",
    { class: "tiles" },
    tile("Commits", number(commits), amount(changes, "file change")),
    tile(
      "By agents",
      percent(byAgents, commits),
      `${amount(byAgents, "commit")}, ${number(autonomous.commits)} autonomous`,
    ),
    tile("Changes with an entry", percent(recorded, changes), amount(entries, "entry", "entries")),
    tile(
      "Autonomous, no reviewer",
      number(unreviewed),
      `of ${amount(autonomous.commits, "autonomous commit")}`,
      unreviewed > 0 ? "alert" : "",
    ),
  );
}

function chart(title: string, caption: string, ...parts: Child[]): HTMLElement {
  return el("section", { class: "card" }, el("h2", {}, title), el("p", { class: "caption" }, caption), ...parts);
}

/** The arrow keys go from bar to bar, and the line below the chart gives that bar's figures. */
function shareChart(commits: readonly ReportedCommit[]): HTMLElement {
  const { unit, periods } = commits.length > 0 ? periodsOf(commits) : { unit: "day", periods: [] };
  const readout = el("p", { class: "readout", "aria-hidden": "true" });
  const bars = periods.map((period, at) => {
    const bar = periodBar(period, at === periods.length - 1);
    for (const event of ["focus", "pointerenter"])
      bar.addEventListener(event, () => readout.replaceChildren(bar.ariaLabel ?? ""));
    bar.addEventListener("keydown", ({ key }) => bars[at + ({ ArrowLeft: -1, ArrowRight: 1 }[key] ?? 0)]?.focus());
    return bar;
  });
  readout.textContent = bars.at(-1)?.ariaLabel ?? "";
  const ticks =
    periods.length === 0
      ? []
      : [
          ...new Set([
            0,
            ...(periods.length % 2 || periods.length > 12 ? [periods.length >> 1] : []),
            periods.length - 1,
          ]),
        ];
  return chart(
    "Who wrote it, over time",
    `Share of commits in each ${unit}`,
    el("ul", { class: "legend" }, ...KINDS.map((kind) => el("li", {}, span(`dot ${kind}`), KIND_NAMES[kind]))),
    el(
      "div",
      { class: "plot" },
      el("div", { class: "scale", "aria-hidden": "true" }, ...["100%", "50%", "0%"].map((mark) => span("", mark))),
      el("div", { class: "bars" }, ...bars),
      el("div", { class: "ticks", "aria-hidden": "true" }, ...ticks.map((at) => span("", periods[at]?.label))),
    ),
    readout,
  );
}

function periodBar({ label, commits }: Period, isTabStop: boolean): HTMLElement {
  const byKind = groupBy(commits, kindOf);
  const present = KINDS.flatMap((kind) => (byKind.has(kind) ? [{ kind, count: byKind.get(kind)?.length ?? 0 }] : []));
  const shares = present.map(({ kind, count }) => `${KIND_NAMES[kind]} ${percent(count, commits.length)}`);
  const parts = present.map(({ kind, count }) => {
    const part = span(kind);
    part.style.flexGrow = `${count}`;
    return part;
  });
  const text = [`${label}: ${amount(commits.length, "commit")}`, ...shares].join(" · ");
  return el("div", { class: "bar", role: "img", "aria-label": text, tabindex: isTabStop ? "0" : "-1" }, ...parts);
}

function coverageChart({ folders }: Summary): HTMLElement {
  const rest = folders.slice(MOST_FOLDERS);
  const sum = (key: "changes" | "recorded"): number => rest.reduce((total, folder) => total + folder[key], 0);
  const others = { folder: amount(rest.length, "other folder"), changes: sum("changes"), recorded: sum("recorded") };
  const rows = (rest.length > 1 ? [...folders.slice(0, MOST_FOLDERS), others] : folders).map(
    ({ folder, changes, recorded }) => {
      const fill = span("fill");
      fill.style.width = `${(100 * recorded) / changes}%`;
      const name = folder === "." ? "Top folder" : folder;
      return el(
        "li",
        {},
        el("span", { class: "name", title: name }, name),
        span("track", fill),
        span("share", percent(recorded, changes)),
        span("of", `of ${number(changes)}`),
      );
    },
  );
  return chart("Coverage by folder", "File changes that have an entry", el("ul", { class: "coverage" }, ...rows));
}
