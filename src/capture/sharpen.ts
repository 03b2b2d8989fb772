// Lets a model reword What and Why. It is loaded only for a user who has turned why.sharpen on.
import { loadModelSettings } from "../config/models.ts";
import type { Repo } from "../git/repo.ts";
import { labelledLine, Model } from "../llm/model.ts";
import { Meter } from "../llm/spend.ts";
import type { Entry } from "../record/entry.ts";
import { plainText } from "../record/markdown.ts";
import type { Trailers } from "../record/trailers.ts";
import { messageOf } from "../support/errors.ts";
import type { Redact } from "./redact/redactor.ts";
import { modelTrailerValue } from "./trailers.ts";

const MOST_ENTRIES = 6;
const TASK = `Rewrite two trailers of a git commit from the records of the work. "What" is the effect of the change, and "Why" is the problem that existed before. Each must stand alone, use only facts in the records, and have at most 75 characters. Reply with exactly two lines, "What: ..." and "Why: ...".`;

/** The trailers in the model's words, or as they were with a warning. The model sees only what is about to be published. */
export async function sharpen(
  repo: Repo,
  redact: Redact,
  trailers: Trailers,
  entries: readonly { path: string; entry: Entry }[],
): Promise<{ trailers: Trailers; warning?: string }> {
  try {
    const settings = await loadModelSettings(repo);
    if (!settings?.chatModel) return { trailers, warning: "why.sharpen is on, but no why.model is set" };
    const model = new Model(settings, redact, new Meter(repo, settings), { retries: 0, timeoutMs: settings.sharpenMs });
    const records = entries.slice(0, MOST_ENTRIES).map(({ path, entry }) => {
      return { path, text: entry.sections.map(({ name, markdown }) => `${name}: ${plainText(markdown)}`).join("\n") };
    });
    const reply = await within(
      settings.sharpenMs,
      model.chat(TASK, { what: trailers.What, why: trailers.Why, records }),
    );
    const [What, Why] = ["What", "Why"].map((key) => modelTrailerValue(key, labelledLine(reply, key)));
    if (!What || !Why) throw new Error("the model's reply has no What and Why");
    return { trailers: { ...trailers, What, Why } };
  } catch (error) {
    return { trailers, warning: `What and Why were not sharpened: ${messageOf(error)}` };
  }
}

function within<T>(milliseconds: number, work: Promise<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => reject(new Error("the model did not answer in time")), milliseconds);
    work.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}
