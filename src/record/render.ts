import { digest } from "../../providers/support/digest.ts";
import { oneLine } from "../support/text.ts";
import { type Entry, type EntryDraft, SPEC_VERSION } from "./entry.ts";
import { headingText } from "./markdown.ts";

/** A union merge interleaves two entries that share four lines in a row. */
const LONGEST_UNTAGGED_RUN = 3;

export function contentId(content: string): string {
  return digest(content).slice(0, 12);
}

/** Gives a draft about `source` its id and its text. Empty sections and attributes are left out. */
export function createEntry(source: string, draft: EntryDraft): Entry {
  const { session, date, tool, lines = "" } = draft.attributes;
  const sections = draft.sections.filter(({ markdown }) => markdown !== "");
  // Only what a retry cannot change: the agent may have said more by then, and the lines may have moved.
  const stated = draft.attributes.evidence === "stated" ? sections.map(({ markdown }) => markdown) : [date];
  const id = contentId([tool, session, source, lines.replace(/\d+:|,/g, ""), ...stated].join("\n"));
  const attributes: Record<string, string> = {};
  for (const [name, value] of Object.entries({ id, ...draft.attributes, spec: SPEC_VERSION })) {
    if (value) attributes[name] = value;
  }
  const title = oneLine(draft.title);
  const tag = `<!-- ${id.slice(0, 4)} -->`;
  const blocks = sections.map(({ name, markdown }, at) => {
    const blankAfter = at < sections.length - 1 ? "\n" : "";
    return `### ${name} ${tag}\n${tagLongRuns(markdown + blankAfter, tag)}`;
  });
  const text = [
    `<!-- why:entry ${formatAttributes(attributes)} -->`,
    `## ${date.slice(0, 10)} — ${headingText(title)}\n`,
    ...blocks,
    `<!-- /why:entry --> <!-- ${id} -->`,
  ].join("\n");
  return { id, attributes, title, sections, source: text };
}

/** The text of a record file that holds `entries`, in that order, above whatever it held before. */
export function prependEntries(entries: readonly Entry[], existing: string = ""): string {
  // Every entry ends in a newline and none starts with one, so two branches' entries meet cleanly.
  return [...entries.map(({ source }) => `${source}\n`), existing].filter(Boolean).join("\n");
}

function formatAttributes(attributes: Record<string, string>): string {
  return Object.entries(attributes)
    .map(([name, value]) => `${name}="${escapeAttribute(value)}"`)
    .join(" ");
}

function escapeAttribute(value: string): string {
  return value.replace(
    /["&<>\u2028-\u202e\u2066-\u2069]|[^ -~\xa0-\uffff]|(?<=-)-/g,
    (char) => `&#${char.charCodeAt(0)};`,
  );
}

function tagLongRuns(markdown: string, tag: string): string {
  const lines = markdown.split("\n");
  let lastTagged = -1;
  let lastWithText = -1;
  for (const [at, line] of lines.entries()) {
    if (line !== "" && line !== ">") lastWithText = at;
    if (at - lastTagged > LONGEST_UNTAGGED_RUN && lastWithText > lastTagged) {
      lines[lastWithText] += ` ${tag}`;
      lastTagged = lastWithText;
    }
  }
  return lines.join("\n");
}
