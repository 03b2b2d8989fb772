import { stripControls } from "../../support/text.ts";

/** Wraps text at word ends under an indent. A quote's mark, or a bullet's depth, carries over to its next line. */
export function wrap(text: string, indent: string, width: number): string {
  const room = Math.max(width - indent.length, 20);
  const lines: string[] = [];
  for (const paragraph of stripControls(text).split("\n")) {
    const lead = /^(?:> ?)?(?:- )?/.exec(paragraph)?.[0] ?? "";
    const hanging = lead.replace("-", " ");
    let rest = paragraph;
    while (rest.length > room) {
      const before = rest.lastIndexOf(" ", room);
      const end = before > lead.length ? before : rest.indexOf(" ", room);
      if (end < 0) break;
      lines.push(rest.slice(0, end));
      rest = hanging + rest.slice(end + 1);
    }
    lines.push(rest);
  }
  return lines.map((line) => (line ? `${indent}${line}\n` : "\n")).join("");
}

/** Text beside a label, such as a section's name. */
export function labelled(label: string, painted: string, text: string, column: number, width: number): string {
  const body = wrap(text, " ".repeat(column), width);
  const fits = label.length < column && body.startsWith(" ");
  return fits ? painted + body.slice(label.length) : `${painted}\n${body}`;
}

export function clip(text: string, width: number): string {
  return text.length <= width ? text : `${text.slice(0, width - 1).replace(/[\ud800-\udbff]$/, "")}…`;
}

export function shortHash(hash: string): string {
  return hash.slice(0, 8);
}

export function day(time: number): string {
  return new Date(time).toISOString().slice(0, 10);
}

/** A capture's summary when it adds no entry. */
export function nothingNew(summary: string, isCaptured: boolean): string {
  if (isCaptured) return `already captured: ${summary}`;
  return `nothing new to record: ${summary}${summary.endsWith("is staged") ? "; 'git add' the change first" : ""}`;
}
