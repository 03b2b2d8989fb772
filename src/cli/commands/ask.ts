import type { Command } from "commander";
import { openRepo } from "../../git/repo.ts";
import { type Answer, ask } from "../../history/ask/ask.ts";
import type { Evidence } from "../../history/ask/evidence.ts";
import { KIND_NOUNS } from "../../record/plan/places.ts";
import { oneLine } from "../../support/text.ts";
import { watchIndexing } from "../indexing.ts";
import { note, printJson } from "../print.ts";
import { type OutputOptions, page, type Style, styleFor, withOutputOptions } from "../terminal.ts";
import { commitLine } from "../views/entry.ts";
import { wrap } from "../views/text.ts";

const INDENT = "    ";

export function define(program: Command): void {
  withOutputOptions(program.command("ask"))
    .summary("answer a question from the history, with citations")
    .description(
      "Quotes the commits and entries that bear on a question. One that names a file, or FILE:LINE, also uses its " +
        "blame. With why.model set, the model writes an answer from them. Weak evidence gives no answer.",
    )
    .argument("<question...>", "such as: why do we retry the token refresh")
    .option("--offline", "quote the history, even with a model configured")
    .action(async (words: string[], options: OutputOptions & { offline?: boolean }) => {
      const repo = await openRepo();
      const answer = await ask(repo, words.join(" "), { offline: options.offline, ...watchIndexing() });
      for (const warning of answer.warnings) note(warning);
      if (options.json) return printJson(answer);
      await page(repo, [view(answer, await styleFor(repo, options))]);
      if (!answer.answered) note("'git why search' with the same words shows the nearest commits");
    });
}

function view({ answered, written, citations }: Answer, style: Style): string {
  if (!answered) return "The history does not say.\n";
  const { paint, width } = style;
  const opening = written
    ? `${wrap(written.text, "", width)}${paint.dim(`Model-written by ${oneLine(written.model)}${written.cached ? ", from the cache" : ""}.`)}\n`
    : "The history says:\n";
  return [opening, ...citations.map((citation, at) => `[${at + 1}] ${citationView(citation, style)}`)].join("\n");
}

function citationView(citation: Evidence, style: Style): string {
  const { passage, subject, entry, plan, from, found } = citation;
  const facts = [
    entry && `entry ${entry.id} for ${entry.path}`,
    plan && `${KIND_NOUNS[plan.kind]} ${plan.name}`,
    from === "summary" && "a model-written summary",
    found === "blame" && "from blame",
  ].filter(Boolean);
  return [
    `${commitLine(citation, style)}\n`,
    passage === oneLine(subject) ? "" : wrap(`> ${passage}`, INDENT, style.width),
    facts.length > 0 ? `${INDENT}${style.paint.dim(oneLine(facts.join(" · ")))}\n` : "",
  ].join("");
}
