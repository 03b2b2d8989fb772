import { fitLine } from "../capture/distil/headline.ts";
import { planCapture } from "../capture/plan.ts";
import { modelTrailerValue, trailerValue } from "../capture/trailers.ts";
import { loadModelSettings } from "../config/models.ts";
import type { Repo } from "../git/repo.ts";
import { entryJson } from "../record/json.ts";
import { formatTrailers, type Trailers } from "../record/trailers.ts";
import { UserError } from "../support/errors.ts";
import { type HouseStyle, houseStyle, subjectIn } from "./house-style.ts";
import { stagedEntries } from "./staged-entries.ts";

export interface Suggestion {
  /** The whole text, ready for `git commit -F -`. */
  message: string;
  subject: string;
  trailers: Trailers;
  from: "session" | "stated" | "model";
  style: HouseStyle;
  warnings: string[];
}

const LONGEST_WHAT = 66;
/** Not the stop of "e.g.", "U.S." or "vs.". It captures the rest. */
const FIRST_SENTENCE_END = /(?:(?<=[.!?])(?<!\b(?:[a-z]\.[a-z]|vs|cf)\.)\s|\n)\s*(.*)/is;

/** A message for what is staged. Nothing is changed. */
export async function suggestMessage(repo: Repo, { offline }: { offline?: boolean } = {}): Promise<Suggestion> {
  const plan = await planCapture(repo);
  const paths = plan.change.files.map(({ path }) => path);
  if (paths.length === 0) throw new UserError("nothing is staged", { hint: "stage the change with 'git add' first" });
  const style = await houseStyle(repo, paths);
  const finish = (
    from: Suggestion["from"],
    what: string,
    why: string,
    trailers: Trailers,
    body: string = "",
  ): Suggestion => {
    const subject = subjectIn(style, fitLine(trailerValue("", what), LONGEST_WHAT), why, paths);
    const message = [`${subject}\n`, body && `${body}\n`, formatTrailers(trailers)].filter(Boolean).join("\n");
    return { message, subject, trailers, from, style, warnings: plan.warnings };
  };
  if (plan.trailers.What) return finish("session", plan.trailers.What, plan.trailers.Why ?? "", plan.trailers);

  const [filed] = await stagedEntries(repo, plan);
  if (filed) {
    const { title, sections, evidence } = entryJson(filed.entry, filed.path);
    const why = sections.Reasoning ?? "";
    if (evidence !== "stated") return finish("session", title, why, {}, trailerValue("", why));
    const [first = "", rest = ""] = why.split(FIRST_SENTENCE_END);
    return finish("stated", first, why, {}, first.length > LONGEST_WHAT ? why : rest);
  }
  const settings = offline ? undefined : await loadModelSettings(repo);
  if (!settings?.chatModel)
    throw new UserError(`nothing to write a message from: ${plan.summary}`, {
      hint: "give your reason with 'git why capture -m', or set why.model to have one written from the diff",
    });
  const { what, why } = await (await import("./describe-diff.ts")).describeDiff(repo, settings, plan.change);
  return finish("model", what, why ?? "", {
    What: modelTrailerValue("What", what),
    Why: modelTrailerValue("Why", why),
  });
}
