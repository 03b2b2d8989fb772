import type { Commit } from "../../git/history.ts";
import { plainText } from "../../record/markdown.ts";
import type { FileDamage, FiledEntry } from "../../record/store.ts";
import { TRAILER_KEYS } from "../../record/trailers.ts";
import { oneLine } from "../../support/text.ts";
import { note } from "../print.ts";
import type { Style } from "../terminal.ts";
import { labelled, shortHash } from "./text.ts";

const SECTION_COLUMN = 16;
const MOST_DAMAGE_NOTES = 5;

export function entryView({ entry, path }: FiledEntry, { paint, width }: Style): string {
  const { date = "", tool, model, mode, session, evidence, plan, debug } = entry.attributes;
  const by =
    evidence === "stated"
      ? [`stated by ${tool === "human" ? "a person" : tool}`]
      : [tool, model, mode, `session ${session}`];
  const heading = `${paint.cyan(oneLine(entry.id))} ${paint.bold(oneLine(entry.title))}\n`;
  const facts = oneLine(
    [path, date.slice(0, 10), ...by, plan && `plan ${plan}`, debug && `investigation ${debug}`]
      .filter(Boolean)
      .join(" · "),
  );
  const { transcript } = entry.attributes;
  const shown = transcript ? [...entry.sections, { name: "Transcript", markdown: transcript }] : entry.sections;
  const sections = shown.map(({ name, markdown }) => {
    const label = `  ${oneLine(name)}`;
    return labelled(label, paint.green(label), plainText(markdown), SECTION_COLUMN, width);
  });
  return `${heading}  ${paint.dim(facts)}\n\n${sections.join("")}`;
}

export function commitLine(
  { commit, date, author, subject }: Pick<Commit, "commit" | "date" | "author" | "subject">,
  { paint }: Style,
): string {
  return `${paint.yellow(shortHash(commit))} ${date.slice(0, 10)} ${paint.blue(oneLine(author))}  ${oneLine(subject)}`;
}

/** A commit with its Agent, Mode, What and Why. */
export function commitView(commit: Commit, style: Style): string {
  const ours = commit.trailers.filter(({ key }) =>
    TRAILER_KEYS.some((known) => known.toLowerCase() === key.toLowerCase()),
  );
  const trailers = ours.map(({ key, value }) => `  ${style.paint.green(`${key}:`)} ${oneLine(value)}\n`);
  return `${commitLine(commit, style)}\n${trailers.join("")}`;
}

export function reportDamage(damage: readonly FileDamage[]): void {
  for (const { file, line, message } of damage.slice(0, MOST_DAMAGE_NOTES)) note(`${file}:${line}: ${message}`);
  if (damage.length > MOST_DAMAGE_NOTES) note(`and ${damage.length - MOST_DAMAGE_NOTES} more; --json lists them all`);
}
