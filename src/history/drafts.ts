// What of a commit and its entries is stored, and what it is found by.
import type { ChangingCommit, FileChange } from "../git/commit-stream.ts";
import { type Entry, normalMode } from "../record/entry.ts";
import { plainText, withoutQuoteMarks } from "../record/markdown.ts";
import { isUnderRecords } from "../record/paths.ts";
import { modulesOf, subjectOf, writtenFiles } from "./categories.ts";
import type { DocDraft } from "./store/builder.ts";
import { agentTerm, type Category, modeTerm } from "./store/layout.ts";

const LONGEST_TEXT = 20_000;
const MOST_PATHS = 2000;
/** Trailers that name people, or that filters stand for. */
const SAYS_NO_REASON = /^(?:[\w-]+-by|cc|change-id|agent|mode)[ \t]*:.*\n?/gim;

/** One with a single word for its value, such as an id: worth finding, but not worth quoting. */
const IS_LABEL = /^[\w-]+[ \t]*:[ \t]*\S*[ \t]*$(?!\n[ \t])\n?/gm;

/** The commit's own doc, and then one for each module of a mega commit. */
export function commitDrafts(commit: ChangingCommit, category: Category): DocDraft[] {
  const title = subjectOf(commit.message).slice(0, LONGEST_TEXT);
  const text = bodyOf(commit).slice(0, LONGEST_TEXT);
  const body = [bodyWithout(commit, [SAYS_NO_REASON]).slice(0, LONGEST_TEXT)];
  const written = category === "formatting" ? [] : writtenFiles(commit);
  const modules = category === "mega" || category === "initial" ? modulesOf(written) : new Map<string, FileChange[]>();
  const valuesOf = (name: string): string[] =>
    commit.trailers.flatMap(({ key, value }) => (key.toLowerCase() === name ? value : []));
  const own: DocDraft = {
    doc: { kind: "commit", title, text, date: commit.date },
    fields: { title: [title], body, path: namesOf(commit.files), ...codeOf(modules.size > 0 ? [] : written) },
    labels: labelsOf(valuesOf("agent"), valuesOf("mode")),
  };
  const parts = [...modules].map(
    ([path, files]): DocDraft => ({
      doc: { kind: "part", title, text: "", path },
      fields: { title: [title], body, path: namesOf(files), ...codeOf(files) },
    }),
  );
  return [own, ...parts];
}

export function entryDraft({ id, title, sections, attributes }: Entry, path: string): DocDraft {
  const text = sections
    .filter(({ name }) => name !== "Changes")
    .map(({ name, markdown }) => `${name}: ${withoutQuoteMarks(plainText(markdown))}`)
    .join("\n\n")
    .slice(0, LONGEST_TEXT);
  const { tool, mode } = attributes;
  return {
    doc: { kind: "entry", title, text, path, id },
    fields: { title: [title], body: [text.replace(/^(?:Prompt|Context|Reasoning): /gm, "")], path: [path] },
    labels: labelsOf(tool ? [tool] : [], mode ? [mode] : []),
  };
}

/** The prose below the subject, with the trailers that are sentences. */
export function bodyOf(commit: ChangingCommit): string {
  return bodyWithout(commit, [SAYS_NO_REASON, IS_LABEL]);
}

function bodyWithout({ message, trailers }: ChangingCommit, unwanted: readonly RegExp[]): string {
  const body = /\n\s*\n(.*)/s.exec(message)?.[1] ?? "";
  const block = trailers.length > 0 ? body.lastIndexOf("\n\n") + 1 : body.length;
  return (body.slice(0, block) + unwanted.reduce((rest, line) => rest.replace(line, ""), body.slice(block))).trim();
}

function labelsOf(agents: string[], modes: string[]): string[] {
  const labels = [...agents.map(agentTerm), ...modes.map((mode) => modeTerm(normalMode(mode)))];
  return labels.map((label) => label.slice(0, 100).replaceAll("\0", ""));
}

function namesOf(files: readonly FileChange[]): string[] {
  const sources = files.filter(({ path }) => !isUnderRecords(path)).slice(0, MOST_PATHS);
  // Each folder counts once, however many of the files are in it.
  return [...new Set(sources.flatMap(({ path, oldPath }) => `${path}/${oldPath ?? ""}`.split("/")))];
}

function codeOf(files: readonly FileChange[]): { added: string[]; removed: string[] } {
  const hunks = files.flatMap((file) => file.hunks);
  return {
    added: hunks.flatMap(({ heading, added }) => [heading, ...added]),
    removed: hunks.flatMap(({ removed }) => removed),
  };
}
