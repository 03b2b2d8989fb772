import { stripControls } from "../support/text.ts";
import type { Row } from "./model.ts";

const COLUMNS: Record<string, (row: Row) => string | null | undefined> = {
  repo: (row) => row.repo,
  date: (row) => row.date,
  path: (row) => row.path,
  person: (row) => row.person,
  email: (row) => row.email,
  origin: (row) => row.origin,
  prompt: (row) => row.prompt,
  context: (row) => row.context,
  reasoning: (row) => row.reasoning,
  agent: (row) => row.agent,
  model: (row) => row.model,
  mode: (row) => row.mode,
  verification: (row) => row.verification,
  plan: (row) => row.plan,
  investigation: (row) => row.investigation,
  decisions: (row) => row.decisions,
  commit: (row) => row.commit,
  subject: (row) => row.subject,
  what: (row) => row.what,
  why: (row) => row.why,
  reviewers: (row) => row.reviewers.join("\n"),
  merge: (row) => row.merge?.commit,
  merged_at: (row) => row.merge?.date,
  merged_by: (row) => row.merge?.by,
  request: (row) => row.request,
  entry: (row) => row.entry,
  evidence: (row) => row.evidence,
  session: (row) => row.session,
  forgotten: (row) => (row.forgotten ? "yes" : null),
};

/** Excel takes no more in a cell. */
const LONGEST_CELL = 32_000;
const FORMULA = /^(?=\s*[=+\-@＝＋－＠])/;
/** Where the list separator is a semicolon or a tab, a spreadsheet starts new cells inside ours. */
const INNER_FORMULA = /(?<=[;\t\n])(?=[ "]*(?:[=+@]|-\S))/g;
/** A spreadsheet would turn an id such as 12e345678901 into a number. */
const LONG_NUMBER = /^(?:\d{12,}|\d+e\d+)$/i;

/** RFC 4180, with the byte-order mark by which Excel knows UTF-8. */
export function* csvLines(rows: readonly Row[]): Generator<string> {
  yield `\uFEFF${Object.keys(COLUMNS).join(",")}\r\n`;
  for (const row of rows)
    yield `${Object.values(COLUMNS)
      .map((read) => csvCell(read(row) ?? ""))
      .join(",")}\r\n`;
}

export function csvCell(value: string): string {
  const text = stripControls(value).replace(INNER_FORMULA, "'");
  const guarded = FORMULA.test(text) || LONG_NUMBER.test(text) ? `'${text}` : text;
  const cut = guarded.length > LONGEST_CELL ? `${guarded.slice(0, LONGEST_CELL)}…` : guarded;
  return /[",;\t\n]/.test(cut) ? `"${cut.replaceAll('"', '""')}"` : cut;
}
