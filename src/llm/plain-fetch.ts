import type { IncomingMessage } from "node:http";

const LONGEST_RETRY_WAIT_SECONDS = 90;
const LARGEST_REPLY_BYTES = 64 << 20;

/**
 * The only code that reaches a host. It sends no header but ours, since the SDK adds some from the environment, and
 * follows no redirect. It reads the body itself, because the SDK's time limit ends when it returns. Node's own `fetch`
 * first compiles a parser, which takes as long as a search.
 */
export async function plainFetch(
  address: string | URL | Request,
  init: RequestInit | undefined,
  apiKey?: string,
): Promise<Response> {
  const url = new URL(String(address));
  const { request } =
    url.protocol === "https:" ? process.getBuiltinModule("node:https") : process.getBuiltinModule("node:http");
  const headers = {
    "content-type": "application/json",
    "user-agent": "git-why",
    ...(apiKey && { authorization: `Bearer ${apiKey}` }),
  };
  const signal = init?.signal ?? undefined;
  try {
    const reply = await new Promise<IncomingMessage>((resolve, reject) => {
      request(url, { method: "POST", headers, signal }, resolve).on("error", reject).end(String(init?.body));
    });
    return new Response((await bodyOf(reply)) || null, { status: reply.statusCode, headers: headersOf(reply) });
  } catch (error) {
    // By this the SDK knows a time-out from a lost connection.
    signal?.throwIfAborted();
    throw error;
  }
}

async function bodyOf(reply: IncomingMessage): Promise<string> {
  let body = "";
  for await (const chunk of reply.setEncoding("utf8")) {
    body += chunk;
    if (body.length > LARGEST_REPLY_BYTES) throw new Error("the reply is too large");
  }
  return body;
}

/** The SDK would wait for as long as it is told to, even a day. */
function headersOf(reply: IncomingMessage): Record<string, string> {
  const headers = Object.fromEntries(Object.entries(reply.headers).map(([name, value]) => [name, String(value)]));
  const { "retry-after": after = "0", "retry-after-ms": afterMs = "0" } = headers;
  const seconds = Math.max(Number(after) || (Date.parse(after) - Date.now()) / 1000 || 0, Number(afterMs) / 1000 || 0);
  return seconds > LONGEST_RETRY_WAIT_SECONDS ? { ...headers, "x-should-retry": "false" } : headers;
}
