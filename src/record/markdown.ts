import { stripControls } from "../support/text.ts";

// A code span is kept as typed only when nothing in it could pass for a marker.
const INLINE = /(?<!`)`[^`\n]+`(?!`)|[\\`*[<~$|]|&(?=#?\w+;)|(?<=--!?)>|(?<![A-Za-z\d])_|_(?![A-Za-z\d])/g;
const ENTITIES: Record<string, string> = { "<": "&lt;", ">": "&gt;", "&": "&amp;" };
const LIST_MARKER = /^(?:[-*+]|\d{1,3}[.)]) +(?=\S)/;
const ESCAPED = /(?<!`)`[^`\n]+`(?!`)|\\([!-/:-@[-`{-~])|&(lt|gt|amp|quot);/g;
const CHARACTERS: Record<string, string> = { lt: "<", gt: ">", amp: "&", quot: '"' };

/** Markdown that renders as the given words: only plain code spans and list bullets keep their meaning. */
export function prose(text: string): string {
  return stripControls(text)
    .split("\n")
    .map((line) => escapeLine(line.trim()))
    .join("\n")
    .replace(/\n{3,}/g, "\n\n")
    .trim();
}

/** A person's own words. */
export function quote(text: string): string {
  const lines = prose(text);
  return lines === "" ? "" : lines.replace(/^(?=.)/gm, "> ").replace(/^$/gm, ">");
}

export function withoutQuoteMarks(text: string): string {
  return text.replace(/^> ?/gm, "");
}

/** For the line of a heading, where a closing `#` would be dropped. */
export function headingText(title: string): string {
  return escapeInline(title).replace(/#$/, "\\#");
}

export function bullets(items: readonly string[]): string {
  return items
    .map((item) => `- ${escapeBlockStart(escapeInline(stripControls(item).replace(/\s+/g, " ").trim()))}`)
    .join("\n");
}

/** The words of a section or title. Quote marks and bullets stay, as they read well in a terminal too. */
export function plainText(markdown: string): string {
  return markdown.replace(ESCAPED, (span, escaped?: string, entity?: string) => {
    return escaped ?? CHARACTERS[entity ?? ""] ?? span;
  });
}

export function escapeInline(text: string): string {
  return text.replace(INLINE, (found) => {
    if (found.length === 1) return ENTITIES[found] ?? `\\${found}`;
    return /<!--|--!?>/.test(found) ? `\\\`${escapeInline(found.slice(1, -1))}\\\`` : found;
  });
}

function escapeLine(line: string): string {
  const marker = LIST_MARKER.exec(line)?.[0] ?? "";
  const bullet = marker.replace(/^[*+]/, "-").replace(/ +$/, " ");
  return bullet + escapeBlockStart(escapeInline(line.slice(marker.length)));
}

function escapeBlockStart(line: string): string {
  return line.replace(/^[#>+=:-]/, "\\$&").replace(/^(\d+)([.)])(?=\s|$)/, "$1\\$2");
}
