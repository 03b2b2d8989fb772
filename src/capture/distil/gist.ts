import { refersBack } from "./cues.ts";
import type { Sentence } from "./dialogue.ts";
import { leading, textOf } from "./excerpt.ts";
import { wordingOf } from "./wording.ts";

export const PROPOSAL_CHARS = 380;
/** A plan often describes the present state before it comes to what is wrong. */
const PROBLEM_CHARS = 560;
const LATEST_START = 8;

/** A plan's title, and how it states the problem. */
export function gistOfPlan(plan: Sentence[]): Sentence[] {
  const title = plan[0]?.isHeading ? plan.slice(0, 1) : [];
  const body = plan.filter(({ isHeading }) => !isHeading);
  const problem = body.filter(({ heading }) =>
    /^(context|problem|background|summary|goal|overview|why|motivation)/i.test(heading),
  );
  return problem.length > 0
    ? [...title, ...mostTelling(problem, PROBLEM_CHARS - textOf(title).length)]
    : leading([...title, ...body], PROPOSAL_CHARS);
}

/** The opening sentences, or a later run of them if it says much more of what was wrong. */
function mostTelling(sentences: Sentence[], room: number): Sentence[] {
  const runs = sentences
    .slice(0, LATEST_START)
    .flatMap((first, at) =>
      at > 0 && (first.listed || refersBack(first.text)) ? [] : [leading(sentences.slice(at), room)],
    );
  const worth = (run: Sentence[]): number => Math.max(...run.map((one) => wordingOf(one).problem));
  return runs.reduce((best, run) => (worth(best) < 0.35 && worth(run) > worth(best) + 0.15 ? run : best));
}
