// Reads the labelled lines below a decision, a question or a hypothesis.
import { type Block, keyOf, withPlainSpaces, wordsOf } from "./outline.ts";

/** A line such as `- Reason: …` or `**Reason:** …`, with those that continue it. */
export interface Field {
  /** As `keyOf` gives it. */
  key: string;
  value: string;
  /** Where the value starts. */
  at: number;
}

const KNOWN = /^(?:choice|reason|deferred|rejected|tradeoffs?|files?|surprise|answer|test|disproof|status|evidence)$/;
const LEAD = /^([ \t]*)((?:[-*+]|\d+[.)])[ \t]+)?/;
const LABEL = /^[*_]{0,2}([A-Za-z][A-Za-z -]{1,20}?)[*_]{0,2}:(?:\*\*|__|[*_](?=\s))?(?:[ \t]+|$)/;
const UNSAID = /^[ \t]*(`{3,}|~{3,})[^`\n]*\n.*?^[ \t]*\1|(`[^`\n]+`)|<!--.*?-->/gms;

export function fieldsOf(text: string, { body, end }: Block): Field[] {
  const fields: Field[] = [];
  // The label that has no words on its own line, whose values are then the items below it.
  let heads: { key: string; depth: number } | undefined;
  let last: Field | undefined;
  for (const { 0: line, index } of withoutUnsaid(withPlainSpaces(text.slice(body, end))).matchAll(/^.*$/gm)) {
    const [lead = "", indent = "", marker] = LEAD.exec(line) ?? [];
    const [label = "", name = ""] = LABEL.exec(line.slice(lead.length)) ?? [];
    const depth = indent.length + (marker ? 1 : 0);
    const from = (key: string, column: number): Field => ({
      key,
      value: line.slice(column),
      at: body + index + column,
    });
    const isKnown = KNOWN.test(keyOf(name));
    if (line.trim() === "") last = undefined;
    else if (marker && heads && depth > heads.depth && !isKnown) {
      last = from(heads.key, lead.length);
      fields.push(last);
    } else if (label && (isKnown || marker || !last || /^[A-Z]/.test(name))) {
      last = from(keyOf(name), lead.length + label.length);
      heads = last.value.trim() === "" ? { key: last.key, depth } : undefined;
      fields.push(last);
    } else if (last && !/^[-*+]/.test(marker ?? "")) last.value += `\n${line}`;
    else [last, heads] = [undefined, undefined];
  }
  return fields.map((field) => ({ ...field, value: wordsOf(field.value, true) }));
}

/** A choice that is commented out was not made, and 'Status: 500' in a pasted log is no verdict. Offsets stay. */
function withoutUnsaid(markdown: string): string {
  return markdown.replace(UNSAID, (found, _fence, span?: string) => span ?? found.replace(/[^\n]/g, " "));
}
