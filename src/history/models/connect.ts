import { createRedactor } from "../../capture/redact/redactor.ts";
import type { ModelSettings } from "../../config/models.ts";
import { loadSettings } from "../../config/settings.ts";
import type { Repo } from "../../git/repo.ts";
import { Model } from "../../llm/model.ts";
import { Meter } from "../../llm/spend.ts";
import type { Patience } from "../../llm/transport.ts";

/** The model behind this repository's redaction. Nothing is sent yet. */
export async function modelFor(
  repo: Repo,
  settings: ModelSettings,
  { budget, patience }: { budget?: number; patience?: Patience } = {},
): Promise<Model> {
  const redact = await createRedactor(repo, await loadSettings(repo));
  return new Model(settings, redact, new Meter(repo, settings, budget), patience);
}
