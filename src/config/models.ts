import { readConfig } from "../git/config.ts";
import type { Repo } from "../git/repo.ts";
import { UserError } from "../support/errors.ts";
import { USER_KEYS } from "./settings.ts";

/** From the user's git config and environment only: nothing committed may make git-why reach a host. */
export interface ModelSettings {
  endpoint: string;
  apiKey?: string;
  chatModel?: string;
  embedModel?: string;
  /** Dollars for a million tokens. */
  prices: { input?: number; output?: number; embed?: number };
  timeoutMs: number;
  /** How long a commit may wait for the model, where `why.sharpen` is on. */
  sharpenMs: number;
}

/** The variables that these hosts' own tools read. A key is never taken from them for any other host. */
const USUAL_KEYS: Record<string, string> = {
  "api.openai.com": "OPENAI_API_KEY",
  "generativelanguage.googleapis.com": "GEMINI_API_KEY",
};
const LONGEST_SHARPENING_SECONDS = 10;

/** Nothing unless the user has named a model. */
export async function loadModelSettings(repo: Repo): Promise<ModelSettings | undefined> {
  const { env } = repo;
  const config = await readConfig(repo, USER_KEYS);
  const setting = (name: string): string | undefined =>
    config.get(`why.${name.toLowerCase()}`)?.at(-1)?.trim() || undefined;
  const amount = (name: string): number | undefined => parseAmount(setting(name), `why.${name}`);
  // A variable that is set and empty turns a configured model off.
  const chatModel = (env.GIT_WHY_MODEL ?? setting("model")) || undefined;
  const embedModel = (env.GIT_WHY_EMBED_MODEL ?? setting("embedModel")) || undefined;
  if (!chatModel && !embedModel) return undefined;
  const { href, host, protocol } = endpointOf(env.GIT_WHY_ENDPOINT || setting("endpoint"));
  const keyVariable = setting("keyVariable") ?? (protocol === "https:" ? USUAL_KEYS[host] : undefined);
  return {
    endpoint: href,
    apiKey: (env.GIT_WHY_API_KEY || env[keyVariable ?? ""])?.trim() || undefined,
    chatModel,
    embedModel,
    prices: { input: amount("inputPrice"), output: amount("outputPrice"), embed: amount("embedPrice") },
    timeoutMs: Math.ceil((amount("timeout") || 60) * 1000),
    sharpenMs: Math.ceil(Math.min(amount("sharpenTimeout") || 2, LONGEST_SHARPENING_SECONDS) * 1000),
  };
}

export function parseAmount(text: string | undefined, name: string): number | undefined {
  if (text === undefined) return undefined;
  if (/^\$?(?:\d+\.?\d*|\.\d+)$/.test(text)) return Number(text.replace("$", ""));
  throw new UserError(`bad value '${text}' for ${name}`, { hint: "use a number such as 0.25" });
}

function endpointOf(text: string | undefined): URL {
  const url = text && URL.canParse(text) ? new URL(text) : undefined;
  if (url && /^https?:$/.test(url.protocol) && !url.username && !url.password) return url;
  throw new UserError(
    text ? "why.endpoint is not a plain http or https address" : "a model is named, but no why.endpoint",
    {
      hint: "for example: git config why.endpoint http://localhost:11434/v1",
    },
  );
}
