import { type Command, Option } from "commander";
import { type Findings, type Investigation, investigate } from "../../decisions/investigate.ts";
import { listPlans, type PlanState } from "../../decisions/overview.ts";
import { openRepo } from "../../git/repo.ts";
import { VERDICTS } from "../../record/plan/plan.ts";
import { UsageError } from "../../support/errors.ts";
import { watchIndexing } from "../indexing.ts";
import { repeated } from "../options.ts";
import { note, printJson } from "../print.ts";
import { type OutputOptions, page, type Style, styleFor, withOutputOptions } from "../terminal.ts";
import { asText } from "../views/outline.ts";
import { planList, planOutline } from "../views/plan.ts";
import { searchResultView } from "../views/search.ts";

type Options = OutputOptions & Omit<Findings, "symptoms"> & { symptom?: string[] };

export function define(program: Command): void {
  withOutputOptions(program.command("debug"))
    .summary("keep an investigation: symptoms, hypotheses, root cause")
    .description(
      "Starts or resumes an investigation in .why/_plans/NAME/plan.md, and first shows related past reasoning. Commits " +
        "captured while it is open are linked to it. Without a name, it lists the investigations.",
    )
    .argument("[name]", "a few words")
    .option("--symptom <text>", "what goes wrong; may be repeated", repeated)
    .option("--hypothesis <text>", "a new one, or a known one by its number or its words")
    .option("--test <text>", "what would prove that hypothesis wrong")
    .addOption(new Option("--status <status>", "how that hypothesis stands").choices(VERDICTS))
    .option("--evidence <text>", "something observed, about that hypothesis if one is named; may be repeated", repeated)
    .option("--root-cause <text>", "the cause, once it is shown")
    .option("--fix <text>", "what was done about it")
    .option("--prevention <text>", "what keeps it from coming back")
    .option("--close", "close it; this needs a root cause")
    .option("--unsolved", "close it without one")
    .action(async (name: string | undefined, { json, color, symptom: symptoms, ...findings }: Options) => {
      if (name === undefined && (symptoms || Object.keys(findings).length > 0))
        throw new UsageError("the investigation's name is missing", "'git why debug' lists them");
      const repo = await openRepo();
      const done =
        name === undefined
          ? await listPlans(repo, "debug")
          : await investigate(repo, name, { ...findings, symptoms }, watchIndexing());
      for (const warning of done.warnings) note(warning);
      if (json) return printJson(done);
      const style = await styleFor(repo, { color });
      if ("plan" in done) return page(repo, [view(done, style)]);
      if (done.plans.length === 0)
        return note("there is no investigation yet; start one with 'git why debug NAME --symptom TEXT'");
      await page(repo, [planList(done.plans, style)]);
    });
}

function view({ plan, related }: Investigation, style: Style): string {
  const past = related?.length
    ? `${style.paint.bold("Related past reasoning")}\n${related.map((result) => searchResultView(result, style)).join("\n")}\n`
    : related && "No related past reasoning was found.\n\n";
  return `${past ?? ""}${asText(planOutline(plan), style)}\n${nextStep(plan)}\n`;
}

function nextStep({ name, status, symptoms, hypotheses, rootCause }: PlanState): string {
  if (status !== "open") return "Commit that file, if you have not yet.";
  const untested = hypotheses.findIndex((it) => it.status === "untested");
  const steps: [isDue: unknown, options: string][] = [
    [rootCause, "--fix TEXT --prevention TEXT --close"],
    [hypotheses.some((it) => it.status === "confirmed"), "--root-cause TEXT"],
    [untested >= 0, `--hypothesis ${untested + 1} --status confirmed|disproved --evidence TEXT`],
    [symptoms.length > 0, "--hypothesis TEXT --test TEXT"],
  ];
  return `Next: git why debug ${name} ${steps.find(([isDue]) => isDue)?.[1] ?? "--symptom TEXT"}`;
}
