import { type Command, InvalidArgumentError } from "commander";
import { parseAmount } from "../../config/models.ts";
import { isPartialClone } from "../../git/ancestry.ts";
import { openRepo } from "../../git/repo.ts";
import { type BuildOptions, type Built, build } from "../../history/build.ts";
import type { Estimate, JobReport } from "../../history/models/run.ts";
import { NOTES_REF } from "../../history/models/summaries.ts";
import { UsageError, UserError } from "../../support/errors.ts";
import { counted } from "../../support/text.ts";
import { watchIndexing } from "../indexing.ts";
import { printJson, printLine } from "../print.ts";
import { dollars, spendLine } from "../views/spend.ts";

type Options = Omit<BuildOptions, "watch"> & { progress?: boolean; json?: boolean };

const LABELS = { index: "Indexing commits", summaries: "Summarizing", vectors: "Embedding" };

export function define(program: Command): void {
  program
    .command("index")
    .summary("build the cache that search and ask use")
    .description(
      "Indexes the messages, entries, paths and diffs of HEAD's history under .git/why/. Queries do this by " +
        "themselves, so it is needed only for the options that use a model. It can be stopped and run again.",
    )
    .option("--summarize", "have why.model write a sentence for commits that explain nothing")
    .option("--embed", "get vectors from why.embedModel, so that search also ranks by meaning")
    .option("--estimate", "predict the tokens and cost of those two, and make no call")
    .option("--budget <dollars>", "stop before this run spends more", amount)
    .option("--share", `put this clone's summaries in ${NOTES_REF}`)
    .option("--rebuild", "start the index afresh; summaries and vectors are kept")
    .option("--progress", "show progress even when stderr is not a terminal")
    .option("--json", "print JSON")
    .action(async ({ progress, json, ...asked }: Options) => {
      const isPaid = asked.summarize || asked.embed;
      if (asked.budget !== undefined && !isPaid && !asked.estimate)
        throw new UsageError("--budget needs --summarize or --embed");
      if (asked.estimate && asked.share) throw new UsageError("--estimate and --share cannot be used together");
      const repo = await openRepo();
      // A partial clone can have vectors, but no summaries.
      const options = asked.estimate && !isPaid ? { ...asked, summarize: !isPartialClone(repo), embed: true } : asked;
      let watcher: ReturnType<typeof watchIndexing> | undefined;
      const watch: BuildOptions["watch"] = (stage) => {
        watcher?.end();
        watcher = watchIndexing(LABELS[stage], progress);
        return watcher;
      };
      const built = await build(repo, { ...options, watch }).finally(() => watcher?.end());
      if (json) printJson(built);
      else printLine(view(built).join("\n"));
      const error = built.summaries?.error ?? built.vectors?.error;
      if (error)
        throw new UserError(error.message, {
          hint: error.hint ?? "what was finished is kept; run it again for the rest",
        });
    });
}

function amount(value: string): number | undefined {
  try {
    return parseAmount(value, "--budget");
  } catch {
    throw new InvalidArgumentError("Use a number of dollars, such as 0.50.");
  }
}

function view({ index, summaries, vectors, estimates, spend, shared }: Built): string[] {
  const kinds = Object.entries(index.categories).flatMap(([name, count]) => (count > 0 ? `${count} ${name}` : []));
  const held = `${counted(index.commits, "commit")} and ${counted(index.entries, "entry", "entries")}`;
  const lines = [
    `The index holds ${held}${kinds.length > 0 ? `: ${kinds.join(", ")}` : ""}.`,
    estimates?.summaries && estimateLine("Summaries", estimates.summaries, "why.inputPrice and why.outputPrice"),
    estimates?.vectors && estimateLine("Vectors", estimates.vectors, "why.embedPrice"),
    summaries && jobLine("Summaries", summaries),
    vectors && jobLine("Vectors", vectors),
    spend && `Spent: ${spendLine(spend)}.`,
    shared === 0 && "No summary is missing from the notes.",
    shared && `Added ${counted(shared, "summary", "summaries")} to the notes. To publish: git push origin ${NOTES_REF}`,
  ];
  return lines.filter((line) => typeof line === "string");
}

function estimateLine(
  name: string,
  { texts, inputTokens, outputTokens, dollars: cost }: Estimate,
  keys: string,
): string {
  const price = cost === null ? `price unknown (set ${keys})` : `about ${dollars(cost)}`;
  return `${name}: ${counted(texts, "text")}, about ${counted(inputTokens + outputTokens, "token")}, ${price}.`;
}

function jobLine(name: string, { wanted, done, failed, stopped }: JobReport): string {
  if (wanted === 0) return `${name}: nothing to do.`;
  const ends = { budget: "; stopped, as the next call could pass the budget", error: "; stopped by an error" };
  return `${name}: ${done} of ${wanted} done${failed > 0 ? `, ${failed} failed` : ""}${stopped ? ends[stopped] : ""}.`;
}
