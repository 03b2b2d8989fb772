// A report of plain text in parts, which is shown in a terminal or as Markdown.
import { oneLine } from "../../support/text.ts";
import type { Style } from "../terminal.ts";
import { clip, labelled, wrap } from "./text.ts";

export interface Outline {
  title: string;
  summary: string;
  parts: { heading: string; items: Item[] }[];
}

export interface Item {
  /** Paths or a hash. */
  name?: string;
  text: string;
  details?: [label: string, text: string][];
}

const LABEL_COLUMN = 16;
const LONGEST_DETAIL = 600;
/** GitHub refuses a comment of over 65,536 characters. */
const LONGEST_COMMENT = 60_000;

export function asText({ title, summary, parts }: Outline, style: Style): string {
  const { paint, width } = style;
  const body = parts.map(
    ({ heading, items }) => `\n${paint.bold(heading)}\n${items.map((item) => itemText(item, style)).join("")}`,
  );
  return `${paint.bold(oneLine(title))}\n${wrap(summary, "", width)}${body.join("")}`;
}

export function itemText({ name, text, details = [] }: Item, { paint, width }: Style): string {
  const rows = details.map(([label, detail]) => {
    return labelled(
      `    ${label}`,
      paint.green(`    ${label}`),
      clip(oneLine(detail), LONGEST_DETAIL),
      LABEL_COLUMN,
      width,
    );
  });
  const first =
    name === undefined ? wrap(oneLine(text), "  ", width) : `  ${paint.cyan(oneLine(name))}  ${oneLine(text)}\n`;
  return first + rows.join("");
}

export function asMarkdown({ title, summary, parts }: Outline): string {
  const item = ({ name, text, details = [] }: Item): string => {
    const rows = details.map(
      ([label, detail]) => `  - **${label}:** ${inert(clip(oneLine(detail), LONGEST_DETAIL))}\n`,
    );
    return `- ${name === undefined ? "" : `${code(name)} `}${inert(text)}\n${rows.join("")}`;
  };
  const body = parts.map(({ heading, items }) => `\n### ${heading}\n\n${items.map(item).join("")}`);
  const whole = `<!-- git-why -->\n## ${inert(title)}\n\n${inert(summary)}\n${body.join("")}`;
  return whole.length <= LONGEST_COMMENT
    ? whole
    : `${whole.slice(0, whole.lastIndexOf("\n", LONGEST_COMMENT))}\n\nCut short to fit a comment.\n`;
}

/** No markup or link, and nothing that makes a forge notify a person or link to an issue. */
function inert(text: string): string {
  return oneLine(text)
    .replace(/[\\`*_[\]<>&|~$#!]|^[-+=]|(?<=^\d+)[.)]/g, "\\$&")
    .replace(/[@#](?=\w)|:(?=\/\/)|\bwww(?=\.)|\bGH(?=-\d)/gi, "$&&#8203;");
}

function code(text: string): string {
  const fence = "`".repeat(Math.max(0, ...(text.match(/`+/g) ?? []).map((run) => run.length)) + 1);
  return fence.length > 1 ? `${fence} ${oneLine(text)} ${fence}` : `\`${oneLine(text)}\``;
}
