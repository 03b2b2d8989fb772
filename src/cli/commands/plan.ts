import { relative, resolve } from "node:path";
import { type Command, Option } from "commander";
import { existingName, type Saved } from "../../decisions/edit.ts";
import { listPlans, type PlanState, showPlan, stateOf } from "../../decisions/overview.ts";
import { type Additions, closePlan, decide, newPlan, type Ruling, updatePlan, usePlan } from "../../decisions/plans.ts";
import { exportWhySpec } from "../../decisions/whyspec/export.ts";
import { importWhySpec } from "../../decisions/whyspec/import.ts";
import { openRepo, type Repo, repoPath } from "../../git/repo.ts";
import { decisionLine } from "../../record/plan/words.ts";
import { UsageError } from "../../support/errors.ts";
import { counted, oneLine, stripControls } from "../../support/text.ts";
import { repeated } from "../options.ts";
import { note, printJson, printLine } from "../print.ts";
import { type OutputOptions, page, styleFor, withOutputOptions } from "../terminal.ts";
import { asText } from "../views/outline.ts";
import { planList, planOutline, progressLine } from "../views/plan.ts";

type Lists<Name extends string> = Partial<Record<Name, string[]>>;
type Json = { json?: boolean };
type Adding = Json & { intent?: string } & Lists<
    "constraint" | "decision" | "question" | "task" | "verification" | "risk"
  >;

const NAME = ["[name]", "the plan; by default the one that is active on this branch"] as const;

export function define(program: Command): void {
  const plan = program
    .command("plan")
    .summary("write down the decisions to make before the code")
    .description(
      "Keeps a change's intent, decisions and tasks in .why/_plans/NAME/plan.md, which you may edit by hand. Commits " +
        "captured while a plan is active are linked to it. Each command stages what it writes; options that take text may be repeated.",
    );
  const command = (name: string, summary: string): Command =>
    plan
      .command(name)
      .summary(summary)
      .description(`${summary[0]?.toUpperCase()}${summary.slice(1)}.`);
  const writing = (name: string, summary: string): Command => command(name, summary).option("--json", "print JSON");

  withAdditions(writing("new", "start a plan, and make it active on this branch"))
    .argument("<name>", "a few words")
    .action(async (name: string, options: Adding) => {
      const repo = await openRepo();
      await report(repo, await newPlan(repo, name, additionsOf(options)), options, (made) => [
        `Wrote and staged ${made.file}. Edit it as you like.`,
        ...(made.active ? ["Commits captured on this branch are linked to it until 'git why plan close'."] : []),
      ]);
    });

  withOutputOptions(
    plan.command("list", { isDefault: true }).summary("list plans and investigations, with their progress"),
  )
    .description(
      "Lists plans and investigations, with their progress. A star marks those that are active on this branch.",
    )
    .allowExcessArguments()
    .action(async (options: OutputOptions, { args: [unknown] }: Command) => {
      // As the default, it also gets whatever is no command.
      if (unknown)
        throw new UsageError(
          `unknown command 'plan ${unknown}'`,
          `use one of: ${plan.commands.map((it) => it.name()).join(", ")}`,
        );
      const repo = await openRepo();
      const listed = await listPlans(repo);
      for (const warning of listed.warnings) note(warning);
      if (options.json) return printJson(listed);
      if (listed.plans.length === 0) return note("there is no plan yet; start one with 'git why plan new NAME'");
      await page(repo, [planList(listed.plans, await styleFor(repo, options))]);
    });

  withOutputOptions(command("show", "show a plan, with its progress and its commits"))
    .argument(...NAME)
    .action(async (name: string | undefined, options: OutputOptions) => {
      const repo = await openRepo();
      const shown = await showPlan(repo, name);
      if (options.json) return printJson(shown);
      await page(repo, [asText(planOutline(shown.plan, shown.work), await styleFor(repo, options))]);
    });

  writing("decide", "record a choice, with its reason")
    .argument("<decision>", "a planned one by its number or its words; other words make a surprise")
    .option("--choice <text>", "what was chosen")
    .option("--reason <text>", "why")
    .option("--rejected <text>", "an option that was not taken, and why not", repeated)
    .option("--tradeoff <text>", "what the choice costs")
    .option("--path <path>", "a file or folder that it is about, so that it shows only there", repeated)
    .option("--defer <reason>", "put it off, in place of a choice")
    .option("--plan <name>", NAME[1])
    .action(
      async (
        decision: string,
        { plan: name, path, json, ...ruling }: Json & Omit<Ruling, "decision"> & { plan?: string; path?: string[] },
      ) => {
        const repo = await openRepo();
        const paths = path?.map((it) => repoPath(repo, it)).filter(Boolean);
        const saved = await decide(repo, name, { ...ruling, decision, paths });
        await report(repo, saved, { json }, (changed) => [
          `${saved.decision.surprise ? "Recorded as a surprise, since it was not planned" : "Recorded"}: ${decisionLine(saved.decision)}`,
          `${changed.name}: ${progressLine(changed)}.`,
        ]);
      },
    );

  withAdditions(writing("update", "add to a plan, tick its tasks, or answer a question"))
    .argument(...NAME)
    .option("--done <task>", "tick a task, by its number or its words", repeated)
    .option("--answer <text>", "answer the one --question, which may be a number")
    .action(async (name: string | undefined, options: Adding & { done?: string[]; answer?: string }) => {
      const { json: _, ...given } = options;
      const [question, other] = options.question ?? [];
      if (Object.keys(given).length === 0)
        throw new UsageError("nothing to update was given", "add -h to see the options");
      if (options.answer !== undefined && (!question || other))
        throw new UsageError("--answer needs exactly one --question");
      const answer = options.answer !== undefined && question ? { question, text: options.answer } : undefined;
      const repo = await openRepo();
      const changes = { ...additionsOf(options), ...(answer && { answer, questions: [] }), done: options.done };
      await report(repo, await updatePlan(repo, name, changes), options, (it) => [
        `${it.name}: ${progressLine(it) || "updated"}.`,
      ]);
    });

  withEndings(writing("close", "write the outcome, once every decision is made or deferred"))
    .argument(...NAME)
    .action(async (name: string | undefined, options: Adding) => {
      const repo = await openRepo();
      await report(repo, await closePlan(repo, name, additionsOf(options)), options, ({ outcome, file }) => [
        ...stripControls(outcome ?? "")
          .replace(/^### (.*)\n\n/gm, "$1\n")
          .replace(/^(?=- |None recorded)/gm, "  ")
          .split("\n"),
        "",
        `The outcome is in ${file}, which is staged; commit it.`,
      ]);
    });

  writing("use", "link this branch's commits to a plan or an investigation")
    .argument("<name>", "an open one")
    .action(async (name: string, options: Json) => {
      const repo = await openRepo();
      await report(repo, await usePlan(repo, name), options, (it) =>
        it.active ? [`Commits captured on this branch are now linked to ${it.name}.`] : [],
      );
    });

  writing("import", "read WhySpec's changes as plans")
    .argument("[folder]", "WhySpec's folder, or one change in it; by default whyspec/, gitwhy/ or .gitwhy/")
    .action(async (folder: string | undefined, options: Json) => {
      const done = await importWhySpec(await openRepo(), folder && resolve(folder));
      for (const warning of done.warnings) note(warning);
      if (options.json) return printJson(done);
      for (const { name, reason } of done.skipped) note(`skipped ${name}: ${reason}`);
      for (const { file } of done.imported) printLine(file);
      printLine(`Imported and staged ${counted(done.imported.length, "change")}. WhySpec's own files are untouched.`);
    });

  writing("export", "write plans as WhySpec's changes")
    .argument("[names...]", "by default all")
    .addOption(new Option("--whyspec", "the format, and so far the only one").makeOptionMandatory())
    .option("-o, --output <folder>", "WhySpec's folder; by default the one that is here, or whyspec/")
    .action(async (typed: string[], options: Json & { output?: string }) => {
      const repo = await openRepo();
      const all = typed.length > 0 ? undefined : await listPlans(repo);
      for (const warning of all?.warnings ?? []) note(warning);
      const names =
        all?.plans.map(({ name }) => name) ?? (await Promise.all(typed.map((name) => existingName(repo, name))));
      const exported = [];
      for (const name of names) {
        const done = await exportWhySpec(repo, name, options.output && resolve(options.output));
        exported.push(done);
        if (!options.json) printLine(oneLine(`${relative(".", done.folder)}: ${done.files.join(", ")}`));
      }
      if (options.json) printJson({ exported });
      else if (names.length === 0) note("there is no plan to export");
    });
}

function withAdditions(command: Command): Command {
  return withEndings(
    command
      .option("--intent <text>", "why the change exists")
      .option("--constraint <text>", "something that has to hold", repeated)
      .option("--decision <text>", "a decision to make", repeated)
      .option("--question <text>", "an open question", repeated)
      .option("--task <text>", "a task", repeated),
  );
}

function withEndings(command: Command): Command {
  return command
    .option("--verification <text>", "how it was checked", repeated)
    .option("--risk <text>", "what could still go wrong", repeated);
}

function additionsOf({ intent, constraint, decision, question, task, verification, risk }: Adding): Additions {
  return {
    intent,
    constraints: constraint,
    decisions: decision,
    questions: question,
    tasks: task,
    verification,
    risks: risk,
  };
}

async function report(repo: Repo, saved: Saved, { json }: Json, view: (plan: PlanState) => string[]): Promise<void> {
  const plan = await stateOf(repo, saved.plan);
  for (const warning of saved.warnings) note(warning);
  if (json) printJson({ ...saved, plan });
  else for (const line of view(plan)) printLine(stripControls(line));
}
