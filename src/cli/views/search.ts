import { basename } from "node:path";
import type { Excerpt } from "../../history/search/excerpt.ts";
import type { SearchResult } from "../../history/search/results.ts";
import { KIND_NOUNS } from "../../record/plan/places.ts";
import { counted, oneLine } from "../../support/text.ts";
import type { Style } from "../terminal.ts";
import { commitLine } from "./entry.ts";
import { wrap } from "./text.ts";

const INDENT = "    ";
/** Stand for highlights while text is wrapped. */
const [OPEN, CLOSE] = ["\ufdd0", "\ufdd1"];

export function searchResultView(result: SearchResult, style: Style, namesRepo: boolean = false): string {
  const { excerpt, entry, plan, summary, part, cluster } = result;
  const { paint, width } = style;
  const marked = (text: string): string =>
    text
      .replaceAll(OPEN, paint.isColorSupported ? "\x1b[1;31m" : "")
      .replaceAll(CLOSE, paint.isColorSupported ? "\x1b[m" : "");
  const isSubject = excerpt.from === "message" && excerpt.text === oneLine(result.subject);
  const heading = marked(commitLine({ ...result, subject: isSubject ? withMarks(excerpt) : result.subject }, style));
  const lead = {
    message: "",
    entry: "",
    plan: "",
    summary: "Model-written: ",
    paths: "In paths: ",
    diff: "In the diff: ",
  }[excerpt.from];
  const prose = [
    ...(isSubject || excerpt.text === "" ? [] : [lead + withMarks(excerpt)]),
    ...(summary && excerpt.from !== "summary" ? [`Model-written: ${summary.text}`] : []),
  ];
  const facts = [
    plan && `${KIND_NOUNS[plan.kind]} ${plan.name}`,
    entry && `entry ${entry.id} for ${entry.path}${entry.of > 1 ? `, and ${entry.of - 1} more` : ""}`,
    part && part !== "*" && `in ${part === "." ? "the top folder" : part}`,
    cluster.length > 0 && `with ${counted(cluster.length, "more small commit")}`,
  ].filter(Boolean);
  return [
    `${namesRepo ? `${paint.magenta(oneLine(basename(result.repo)))} ` : ""}${heading}\n`,
    ...prose.map((text) => marked(wrap(text, INDENT, width))),
    facts.length > 0 ? `${INDENT}${paint.dim(oneLine(facts.join(" · ")))}\n` : "",
  ].join("");
}

function withMarks({ text, highlights }: Excerpt): string {
  const plain = text.replace(/[\ufdd0\ufdd1]/g, "\ufffd");
  return highlights.reduceRight(
    (it, [start, end]) => it.slice(0, start) + OPEN + it.slice(start, end) + CLOSE + it.slice(end),
    plain,
  );
}
