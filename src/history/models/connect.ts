import { createRedactor } from "../../capture/redact/redactor.ts";
import type { ModelSettings } from "../../config/models.ts";
import { loadSettings } from "../../config/settings.ts";
import type { Repo } from "../../git/repo.ts";
import { Model } from "../../llm/model.ts";
import { Meter } from "../../llm/spend.ts";
import type { Patience } from "../../llm/transport.ts";

/** A credit outside the trailer block, as in the message of a squash. */
const CREDIT = /\b(?:[\w-]{1,30}-by|author|cc): [^<\n]{0,100}<[^<>\s]{1,200}>/gi;

/** The model behind this repository's redaction. Nothing is sent yet. */
export async function modelFor(
  repo: Repo,
  settings: ModelSettings,
  { budget, patience }: { budget?: number; patience?: Patience } = {},
): Promise<Model> {
  const redact = await createRedactor(repo, await loadSettings(repo));
  const safe = (text: string): string => redact(text.replace(CREDIT, ""));
  return new Model(settings, safe, new Meter(repo, settings, budget), patience);
}
