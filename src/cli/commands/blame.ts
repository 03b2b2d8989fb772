import type { Command } from "commander";
import { type Blame, blameFile, type ExplainedLine } from "../../explain/blame.ts";
import { resolveCommit } from "../../git/objects.ts";
import { openRepo, type Repo, repoPath } from "../../git/repo.ts";
import type { Entry } from "../../record/entry.ts";
import { entryJson } from "../../record/json.ts";
import { UserError } from "../../support/errors.ts";
import { oneLine, stripControls } from "../../support/text.ts";
import { repeated } from "../options.ts";
import { printJson } from "../print.ts";
import { type OutputOptions, page, type Style, styleFor, withOutputOptions } from "../terminal.ts";
import { reportDamage } from "../views/entry.ts";
import { clip, day, shortHash } from "../views/text.ts";

interface Options extends OutputOptions {
  L?: string[];
  w?: boolean;
}

const TITLE_WIDTH = 34;

export function define(program: Command): void {
  withOutputOptions(program.command("blame"))
    .summary("show the entry behind each line of a file")
    .description(
      "Like git blame, with the entry that explains each line. A line without one shows its commit's subject. " +
        "The entries are listed at the end; 'git why show FILE:LINE' prints one whole.",
    )
    .usage("[options] [revision] [--] <file>")
    .argument("<file>", "the file, which a revision may come before or after")
    .argument("[revision]")
    .option("-L <range>", "only these lines, in any form that git blame takes; may be repeated", repeated)
    .option("-w", "ignore changes of white space")
    .action(async (first: string, second: string | undefined, options: Options) => {
      const repo = await openRepo();
      const { file, revision } = await sortOperands(repo, first, second);
      const path = repoPath(repo, file);
      const blame = await blameFile(repo, path, { revision, ranges: options.L, ignoreWhitespace: options.w });
      reportDamage(blame.damage);
      if (options.json) return printJson(asJson(blame, path));
      await page(repo, [view(blame.lines, await styleFor(repo, options))]);
    });
}

async function sortOperands(repo: Repo, first: string, second?: string): Promise<{ file: string; revision?: string }> {
  if (second === undefined) return { file: first };
  const leading = await resolveCommit(repo, first);
  const revision = leading ?? (await resolveCommit(repo, second));
  if (!revision) throw new UserError(`neither '${first}' nor '${second}' is a commit`);
  return { file: leading ? second : first, revision };
}

function entriesOf(lines: ExplainedLine[]): Entry[] {
  return [...new Set(lines.flatMap(({ entry }) => entry ?? []))];
}

function asJson({ lines, damage }: Blame, path: string): object {
  return {
    lines: lines.map(({ line, origin, entry, text }) => ({
      line,
      commit: origin.commit,
      entry: entry?.id ?? null,
      text,
    })),
    entries: entriesOf(lines).map((entry) => entryJson(entry, path)),
    damage,
  };
}

function view(lines: ExplainedLine[], { paint }: Style): string {
  const digits = String(lines.at(-1)?.line ?? 0).length;
  const gutters = new Map<object, string>();
  const gutterOf = ({ origin, entry }: ExplainedLine): string => {
    const title = clip(oneLine(entry?.title ?? (origin.commit ? origin.subject : "not committed yet")), TITLE_WIDTH);
    const id = paint.cyan(
      oneLine(entry?.id ?? "")
        .slice(0, 6)
        .padEnd(6),
    );
    return `${id} ${(entry ? String : paint.dim)(title.padEnd(TITLE_WIDTH))}`;
  };
  const rows = lines.map((line) => {
    const gutter = gutters.get(line.entry ?? line.origin) ?? gutterOf(line);
    gutters.set(line.entry ?? line.origin, gutter);
    const hash = paint.yellow(shortHash(line.origin.commit ?? "00000000"));
    return `${hash} ${gutter} ${String(line.line).padStart(digits)}) ${stripControls(line.text).replaceAll("\n", " ")}\n`;
  });
  const legend = entriesOf(lines).map(({ id, title, attributes: { date = "", tool, mode } }) => {
    const facts = oneLine([day(Date.parse(date) || 0), tool, mode].filter(Boolean).join(" "));
    return `${paint.cyan(oneLine(id))} ${paint.dim(facts)}  ${oneLine(title)}\n`;
  });
  return [rows.join(""), legend.join("")].filter(Boolean).join("\n");
}
