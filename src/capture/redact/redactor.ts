import type { Settings } from "../../config/settings.ts";
import type { Repo } from "../../git/repo.ts";
import { stripControls } from "../../support/text.ts";
import { envFileSpans } from "./env-files.ts";
import { patternSpans } from "./patterns.ts";
import { withoutPrivatePlaces } from "./places.ts";
import { secretSpans } from "./secrets.ts";
import { masked } from "./spans.ts";

/** Takes secrets and private paths out of a text. Everything that is recorded passes through one. */
export type Redact = (text: string) => string;

/** `near` are repository-relative paths, above which `.env` files are looked for at any depth. */
export async function createRedactor(repo: Repo, settings: Settings, near: readonly string[] = []): Promise<Redact> {
  const finders = [secretSpans, patternSpans(settings.redact), await envFileSpans(repo, near)];
  const withoutPlaces = withoutPrivatePlaces(repo);
  return (raw) => {
    // A colour code inside a token would hide it now and be dropped later.
    const text = stripControls(raw);
    const spans = finders.flatMap((find) => find(text));
    return withoutPlaces(masked(text, spans));
  };
}
