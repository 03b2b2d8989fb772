// The OpenAI SDK, set up for any compatible endpoint. It is loaded at the first call.
import { APIConnectionError, APIConnectionTimeoutError, APIError, APIUserAbortError, OpenAI } from "openai";
import type { ModelSettings } from "../config/models.ts";
import { messageOf, UserError } from "../support/errors.ts";
import { plainFetch } from "./plain-fetch.ts";

export interface Patience {
  retries: number;
  /** For one attempt, the reply's body included. */
  timeoutMs: number;
}

export interface ChatRequest {
  model: string;
  instructions: string;
  data: string;
  mostTokens: number;
}

/** Replies are whatever the server sent. */
export interface Transport {
  chat(request: ChatRequest): Promise<unknown>;
  embed(model: string, input: string[]): Promise<unknown>;
}

export function connect({ endpoint, apiKey }: ModelSettings, { retries, timeoutMs }: Patience): Transport {
  const client = new OpenAI({
    baseURL: endpoint,
    // The SDK insists on a key, and would otherwise take all these from the environment.
    apiKey: apiKey ?? "none",
    organization: null,
    project: null,
    logLevel: "off",
    maxRetries: retries,
    timeout: timeoutMs,
    fetch: (url: string | URL | Request, init?: RequestInit): Promise<Response> => plainFetch(url, init, apiKey),
  });
  const explained = (error: unknown): never => {
    throw explain(error, new URL(endpoint).host, apiKey);
  };
  // Most servers know only the older name, which OpenAI's reasoning models refuse.
  let limitName = "max_tokens";
  const chat = async (request: ChatRequest): Promise<unknown> => {
    const { model, instructions, data, mostTokens } = request;
    const messages = [
      { role: "system" as const, content: instructions },
      { role: "user" as const, content: data },
    ];
    const tried = limitName;
    try {
      return await client.chat.completions.create({ model, messages, [tried]: mostTokens });
    } catch (error) {
      const wantsNewer =
        error instanceof APIError && error.status === 400 && /max_completion_tokens/.test(error.message);
      if (!wantsNewer || tried !== "max_tokens") return explained(error);
      limitName = "max_completion_tokens";
      return chat(request);
    }
  };
  return {
    chat,
    // Unasked, the SDK wants base64, and misreads the numbers of a server that ignores that.
    embed: (model, input) => client.embeddings.create({ model, input, encoding_format: "float" }).catch(explained),
  };
}

/** A reply that is not JSON stays a SyntaxError. */
function explain(error: unknown, host: string, apiKey: string | undefined): Error {
  if (error instanceof APIConnectionTimeoutError || error instanceof APIUserAbortError)
    return new UserError(`${host} did not answer in time`, { hint: "try again, or raise why.timeout" });
  if (error instanceof APIConnectionError)
    return new UserError(`cannot reach ${host}`, { hint: "check why.endpoint, and that the server is running" });
  if (!(error instanceof APIError))
    return error instanceof SyntaxError ? error : new UserError(`${host}: ${messageOf(error)}`);
  const said = (apiKey ? error.message.replaceAll(apiKey, "[key]") : error.message).slice(0, 300);
  const hints: Record<number, string> = {
    401: "put the key in GIT_WHY_API_KEY, or name its variable in why.keyVariable",
    404: "check why.endpoint and the model's name",
    429: "a rate limit or quota was reached; try again later",
  };
  return Object.assign(new UserError(`${host} answered ${said}`, { hint: hints[error.status] }), {
    status: error.status,
  });
}
