import { posix } from "node:path";
import type { Section } from "../../record/entry.ts";
import { bullets, prose, quote } from "../../record/markdown.ts";
import type { Attribution } from "../match/attribute.ts";
import { isDemand, refersBack, statesChange, withoutInterjection } from "./cues.ts";
import type { Dialogue, Sentence } from "./dialogue.ts";
import { bareStatement, headline, shorten } from "./headline.ts";
import { wordCount } from "./prose.ts";
import { asStatement, chooseReasons } from "./reasoning.ts";
import { type Weighed, weighRemarks } from "./remarks.ts";
import { findRequest, joinExcerpt, type Request } from "./request.ts";
import { Topic } from "./topic.ts";
import { verificationOf } from "./verification.ts";

/** What a session has to say about one turn's change to one file. */
export interface Account {
  title: string;
  sections: Section[];
  /** The sentence that the title was cut from. */
  effect: string;
  request: Request;
  remarks: Weighed[];
  topic: Topic;
}

/** One sentence without a full stop can run on for pages. */
const LONGEST_QUOTE = 700;

/** `commit` is the agent's message for this commit, and `subjectFits` says that it is about this turn alone. */
export function accountOf(
  dialogue: Dialogue,
  attribution: Attribution,
  commit: Sentence[],
  subjectFits: boolean,
): Account {
  const topic = new Topic(attribution, dialogue.editedFiles);
  const request = findRequest(dialogue, attribution.turn, topic);
  const remarks = weighRemarks(dialogue, attribution, topic, commit);
  const { reasoning, rejected, constraints } = chooseReasons(remarks, request.proposal);
  const quoted = (sentences: Sentence[]): string =>
    quote(shorten(joinExcerpt(sentences.filter(dialogue.mayStore)), LONGEST_QUOTE));
  const statements = (items: { text: string }[]): string[] =>
    items.map(({ text }) => asStatement(withoutInterjection(text)));
  const proposed = statements(request.proposal).join(" ");
  const label = request.proposal[0]?.role === "plan" ? "Plan" : "Proposed";
  const feedback = feedbackBefore(dialogue, attribution);
  const context = [
    quoted(request.earlier),
    proposed && prose(`${label}: ${shorten(proposed, LONGEST_QUOTE)}`),
    quoted(feedback),
  ];
  const demands = [...request.prompt, ...request.earlier, ...feedback].filter(dialogue.mayStore).filter(isConstraint);
  const effect = effectOf(dialogue, attribution, request, remarks, subjectFits ? commit[0] : undefined);
  const sections = [
    { name: "Prompt", markdown: quoted(request.prompt) },
    { name: "Context", markdown: context.filter(Boolean).join("\n\n") },
    { name: "Reasoning", markdown: prose(statements(reasoning).join(" ")) },
    { name: "Constraints", markdown: bullets(statements([...demands, ...constraints].slice(0, 3))) },
    { name: "Rejected", markdown: bullets(statements([...request.declined, ...rejected].slice(0, 3))) },
    { name: "Verification", markdown: bullets(verificationOf(attribution, dialogue.redact)) },
  ];
  return { title: headline(effect), sections, effect, request, remarks, topic };
}

/** What the person said within the turn, last before the file's final edit. */
function feedbackBefore(dialogue: Dialogue, { turn, steps }: Attribution): Sentence[] {
  const lastEdit = steps.at(-1)?.time ?? 0;
  const at = turn.steps.findLastIndex(
    (step) => step.kind === "remark" && step.role === "feedback" && step.time <= lastEdit,
  );
  return dialogue.said(turn, at).slice(0, 3);
}

function isConstraint({ text, previous }: Sentence): boolean {
  // A prompt's first sentence is the request itself.
  return previous !== undefined && isDemand(text) && !text.endsWith("?") && text.length < 200 && !refersBack(text);
}

/** The best short statement of what the change does. */
function effectOf(
  dialogue: Dialogue,
  { file }: Attribution,
  request: Request,
  remarks: Weighed[],
  subject: Sentence | undefined,
): string {
  const candidates: [text: string, worth: number][] = [];
  const offer = (sentence: Sentence | undefined, worth: number): void => {
    if (!sentence || !dialogue.mayStore(sentence)) return;
    const text = bareStatement(
      sentence.text.replace(/^(?:(?:implementation )?plan|\w+(?:\([^)]*\))?!?(?=: [a-z])): /i, ""),
    );
    const words = wordCount(text);
    const vague =
      /^\S+ (?:it|this|that|these|those|them|both|all)\b|\b(?:feedback|comments?|findings?|issues|review)$/i.test(text);
    const flaws =
      (words < 3 ? 3 : words < 5 ? 0.7 : 0) + (text.length > 90 ? 0.7 : 0) + (vague || refersBack(text) ? 2.5 : 0);
    candidates.push([text, worth - flaws]);
  };
  offer(subject, 5);
  for (const sentence of request.standsAlone ? request.prompt.slice(0, 3) : request.prompt.slice(0, 1)) {
    const asks = statesChange(bareStatement(sentence.text));
    offer(sentence, (asks ? 3.6 : 1) - (request.standsAlone ? 0 : 1.5) - (sentence.previous ? 0.4 : 0));
  }
  const [proposal] = request.proposal;
  offer(proposal, proposal?.isHeading && proposal.role === "plan" ? 4.5 : proposal?.label ? 3 : 0.5);
  offer(request.earlier[0], statesChange(bareStatement(request.earlier[0]?.text ?? "")) ? 2 : 0.4);
  for (const { sentence, text, relevance, position } of remarks) {
    if (relevance < 1 || position === "outside") continue;
    const reported = position === "closing" || position === "commit" ? 0.5 : 0;
    offer(
      sentence,
      (statesChange(text) ? 1.6 : -1) +
        Math.min(relevance, 4) * 0.5 +
        reported -
        (sentence.role === "thinking" ? 0.5 : 0),
    );
  }
  const best = candidates.sort((a, b) => b[1] - a[1])[0];
  const verb = { added: "Add", deleted: "Delete", modified: "Change", renamed: "Move" }[file.status];
  return best && best[1] > -1 ? best[0] : `${verb} ${posix.basename(file.path)}`;
}
