import { loadModelSettings } from "../../config/models.ts";
import type { Repo } from "../../git/repo.ts";
import { messageOf, UsageError } from "../../support/errors.ts";
import { span } from "../../support/trace.ts";
import { withHistory } from "../open.ts";
import type { Watcher } from "../update.ts";
import { type Evidence, gatherEvidence } from "./evidence.ts";

export interface Answer {
  /** False when the history does not say. */
  answered: boolean;
  /** A model's answer, in which [1] cites the first of `citations`. Without one, the citations are the answer. */
  written: { text: string; model: string; cached: boolean } | null;
  citations: Evidence[];
  warnings: string[];
}

const MOST_QUOTED = 3;

export function ask(repo: Repo, question: string, options: Watcher & { offline?: boolean }): Promise<Answer> {
  if (question.trim() === "") throw new UsageError("the question is empty");
  return withHistory(repo, options, async (history) => {
    const { evidence, warnings } = await span("ask.evidence", () => gatherEvidence(history, question));
    const cite = (some: typeof evidence): Evidence[] => some.map(({ number: _, doc: __, ...plain }) => plain);
    const quoted: Answer = {
      answered: evidence.length > 0,
      written: null,
      citations: cite(evidence.slice(0, MOST_QUOTED)),
      warnings,
    };
    try {
      const settings = quoted.answered && !options.offline ? await loadModelSettings(repo) : undefined;
      if (!settings?.chatModel) return quoted;
      const { writeAnswer } = await import("./write.ts");
      const { text, cited, cached } = await writeAnswer(history, settings, question, evidence);
      if (cited.length === 0) return { answered: false, written: null, citations: [], warnings };
      return { answered: true, written: { text, model: settings.chatModel, cached }, citations: cite(cited), warnings };
    } catch (error) {
      return { ...quoted, warnings: [...warnings, `quoting the history instead: ${messageOf(error)}`] };
    }
  });
}
