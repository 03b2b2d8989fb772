import type { Report } from "../model.ts";
import { KIND_NAMES } from "../summary.ts";
import { amount, el, number, span } from "./dom.ts";
import { narrowed } from "./filter.ts";
import { files, timeline } from "./lists.ts";
import { overview } from "./overview.ts";

const VIEWS = { Timeline: timeline, Files: files };

const report: Report = JSON.parse(document.getElementById("report")?.textContent ?? "");
const search = el("input", {
  type: "search",
  "aria-label": "Search",
  placeholder: "Search prompts, reasons, files, people…",
});
const kind = select("Written by", { "": "Anyone", agents: "Any agent", ...KIND_NAMES });
const review = select("Review", { "": "Reviewed or not", yes: "Reviewed", no: "No reviewer" });
const count = el("p", { class: "count", role: "status" });
const figures = el("div");
const list = el("div", { class: "card list" });
let view: keyof typeof VIEWS = "Timeline";
const switches = (Object.keys(VIEWS) as (keyof typeof VIEWS)[]).map((name) =>
  button(name, () => {
    view = name;
    draw();
  }),
);

function select(label: string, options: Record<string, string>): HTMLSelectElement {
  return el(
    "select",
    { "aria-label": label },
    ...Object.entries(options).map(([value, text]) => el("option", { value }, text)),
  );
}

function button(text: string, act: () => void): HTMLButtonElement {
  const element = el("button", { type: "button" }, text);
  element.addEventListener("click", act);
  return element;
}

function draw(): void {
  const commits = narrowed(report.commits, { query: search.value, kind: kind.value, review: review.value });
  const total = amount(report.commits.length, "commit");
  count.textContent = commits.length === report.commits.length ? total : `${number(commits.length)} of ${total}`;
  figures.replaceChildren(...overview(commits));
  list.replaceChildren(
    commits.length > 0
      ? VIEWS[view](commits, report.repos.length > 1)
      : el("p", { class: "empty" }, "No change matches."),
  );
  for (const each of switches) each.ariaPressed = `${each.textContent === view}`;
}

function switchTheme(): void {
  const { dataset } = document.documentElement;
  const isDark = dataset.theme ? dataset.theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  dataset.theme = isDark ? "light" : "dark";
}

function onKey(event: KeyboardEvent): void {
  const rows = [...list.querySelectorAll<HTMLElement>("summary, .more:not([hidden])")].filter((row) =>
    row.checkVisibility(),
  );
  const isTyping = event.target === search || event.target instanceof HTMLSelectElement;
  const step = ({ j: 1, k: -1 } as Record<string, number>)[event.key];
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  if (event.target === search && event.key === "Enter") rows[0]?.focus();
  else if (!isTyping && event.key === "/") search.select();
  else if (!isTyping && step) rows[Math.max(rows.indexOf(document.activeElement as HTMLElement) + step, 0)]?.focus();
  else return;
  event.preventDefault();
}

const names = report.repos.map(({ name }) => name).join(", ");
const scope = [
  ...report.repos.map(({ range, tip }) => (tip ? `${range} at ${tip.slice(0, 8)}` : "no commits")),
  ...report.filters,
];
const key = (text: string): HTMLElement => el("kbd", {}, text);
document.title = `${names} · git-why report`;
document.body.append(
  el(
    "header",
    { class: "top" },
    el(
      "div",
      {},
      el("p", { class: "brand" }, "git-why report"),
      el("h1", {}, names),
      el("p", { class: "byline" }, [...scope, `made ${report.generated.slice(0, 10)}`].join(" · ")),
    ),
    button("Light or dark", switchTheme),
  ),
  el(
    "main",
    {},
    ...report.warnings.map((warning) => el("p", { class: "card warning" }, warning)),
    el("div", { class: "filters", role: "search" }, search, kind, review),
    figures,
    el(
      "div",
      { class: "toolbar" },
      el("div", { class: "switch", role: "group", "aria-label": "View" }, ...switches),
      count,
      span("keys", key("/"), " search ", key("j"), key("k"), " move ", key("Enter"), " open"),
    ),
    list,
  ),
  el(
    "footer",
    {},
    "Unknown means that the repository does not say; it is never counted as a person's work. Reviewers are those named in trailers. Dates are in UTC.",
  ),
);
for (const control of [search, kind, review]) control.addEventListener("input", draw);
document.addEventListener("keydown", onKey);
draw();
