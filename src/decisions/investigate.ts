import type { Repo } from "../git/repo.ts";
import type { SearchResult } from "../history/search/results.ts";
import { search } from "../history/search/search.ts";
import type { Watcher } from "../history/update.ts";
import { prose } from "../record/markdown.ts";
import { PlanDraft } from "../record/plan/draft.ts";
import { keyOf } from "../record/plan/outline.ts";
import type { Hypothesis, Plan } from "../record/plan/plan.ts";
import { isUserError, messageOf, UsageError, UserError } from "../support/errors.ts";
import { currentTime, utcTime } from "../support/time.ts";
import { editPlan, nameFor, redacted, refuseUnless } from "./edit.ts";
import { conclude } from "./outcome.ts";
import { type PlanState, stateOf } from "./overview.ts";
import { pick } from "./pick.ts";
import { activated } from "./plans.ts";

export interface Findings {
  symptoms?: string[];
  /** A new one, or a known one by its number or words. `test`, `status` and `evidence` are then about it. */
  hypothesis?: string;
  test?: string;
  status?: Hypothesis["status"];
  evidence?: string[];
  rootCause?: string;
  fix?: string;
  prevention?: string;
  close?: boolean;
  /** Closes it with no root cause. */
  unsolved?: boolean;
}

export interface Investigation {
  plan: PlanState;
  started: boolean;
  /** Past reasoning about the same words. It is looked for at the start, on resuming, and for new symptoms. */
  related: SearchResult[] | null;
  warnings: string[];
}

const MOST_RELATED = 5;

/** Starts the investigation, or resumes it, and records the findings. */
export async function investigate(
  repo: Repo,
  typed: string,
  given: Findings,
  watcher: Watcher = {},
): Promise<Investigation> {
  const { title, ...findings } = await redacted(repo, { ...given, title: typed });
  const name = await nameFor(repo, title);
  const hasNews = Object.values(findings).some((value) => (Array.isArray(value) ? value.length > 0 : value));
  let started = false;
  const start = (): PlanDraft => {
    started = true;
    return PlanDraft.blank(name, "debug", title, utcTime(currentTime(repo.env)));
  };
  const change = async (draft: PlanDraft): Promise<void> => {
    refuseUnless(draft.plan, { kind: "debug", open: hasNews });
    record(draft, findings);
    if (findings.close || findings.unsolved) await conclude(repo, draft, endingOf(draft.plan, findings.unsolved));
  };
  const saved = await editPlan(repo, name, change, start);
  const { plan, warnings } = saved.plan.status === "open" || started ? await activated(repo, saved) : saved;
  const looks = started || !hasNews || findings.symptoms?.length;
  const related = looks ? await relatedTo(repo, plan, watcher, warnings) : null;
  return { plan: await stateOf(repo, plan), started, related, warnings };
}

function record(draft: PlanDraft, findings: Findings): void {
  const { symptoms = [], hypothesis, test, status, evidence = [] } = findings;
  draft.addItems("symptoms", symptoms);
  for (const part of ["rootCause", "fix", "prevention"] as const) {
    const text = findings[part];
    // Whole paragraphs, as "the cache" is news after "it is not the cache".
    const paragraphs = (words: string): string =>
      `\n${words
        .split(/\n\s*\n/)
        .map(keyOf)
        .join("\n")}\n`;
    if (text && !paragraphs(draft.plan[part] ?? "").includes(paragraphs(text))) draft.append(part, prose(text));
  }
  if (hypothesis === undefined) {
    if (test || status)
      throw new UsageError("a test or a status needs its hypothesis", "add --hypothesis, with its number or its words");
    draft.addItems("evidence", evidence);
    return;
  }
  const { hypotheses } = draft.plan;
  const at = pick(
    hypotheses.map(({ text }) => text),
    hypothesis,
    "hypothesis",
    // A test is what a new one comes with.
    (place) => test !== undefined && test !== hypotheses[place]?.test,
  );
  const known = hypotheses[at ?? -1];
  const seen = evidence.filter((text) => !known?.evidence.includes(text)).map((text) => ["Evidence", text] as const);
  if (at !== undefined)
    draft.updateHypothesis(at, status, [["Test", test === known?.test ? undefined : test], ...seen]);
  else if (test) draft.addBlock("hypotheses", hypothesis, [["Test", test], ["Status", status ?? "untested"], ...seen]);
  else throw new UsageError("a new hypothesis needs its test", "add --test, with what would prove it wrong");
}

function endingOf({ name, rootCause }: Plan, unsolved: boolean = false): "closed" | "unsolved" {
  if (unsolved && rootCause)
    throw new UserError(`'${name}' has a root cause, so it is not unsolved`, {
      hint: "use --close, or take the cause out of its file",
    });
  if (unsolved || rootCause) return unsolved ? "unsolved" : "closed";
  throw new UserError(`'${name}' has no root cause`, {
    hint: "give it with --root-cause, or close it with --unsolved",
  });
}

/** Only what gives a reason in prose: a word in a diff or a path tells an investigator little. */
async function relatedTo(
  repo: Repo,
  { name, title, symptoms }: Plan,
  watcher: Watcher,
  warnings: string[],
): Promise<SearchResult[]> {
  const query = [title, ...symptoms].join(" ").replaceAll('"', " ").slice(0, 2000);
  try {
    const { results } = await search([repo], query, { ...watcher, limit: MOST_RELATED * 4, offline: true });
    return results
      .filter(
        ({ excerpt, plan }) =>
          plan?.name !== name && excerpt.highlights.length > 0 && !["diff", "paths"].includes(excerpt.from),
      )
      .slice(0, MOST_RELATED);
  } catch (error) {
    // A name may hold no word that is indexed.
    if (!isUserError(error) || error.exitCode !== 2)
      warnings.push(`no past reasoning was looked for: ${messageOf(error)}`);
    return [];
  }
}
