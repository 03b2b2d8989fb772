// A scripted model that speaks the three wire formats. A step is { say, tool, input }; one without a tool ends the turn.
import { createServer } from "node:http";

const named = (type, fields) => `event: ${type}\ndata: ${JSON.stringify({ type, ...fields })}\n\n`;

function messages({ say, tool, input }, id, model) {
  const blocks = [
    say && [
      { type: "text", text: "" },
      { type: "text_delta", text: say },
    ],
    tool && [
      { type: "tool_use", id: `toolu_${id}`, name: tool, input: {} },
      { type: "input_json_delta", partial_json: JSON.stringify(input) },
    ],
  ].filter(Boolean);
  const usage = { input_tokens: 1, output_tokens: 1 };
  return [
    named("message_start", {
      message: { id: `msg_${id}`, type: "message", role: "assistant", model, content: [], usage },
    }),
    ...blocks.flatMap(([content_block, delta], index) => [
      named("content_block_start", { index, content_block }),
      named("content_block_delta", { index, delta }),
      named("content_block_stop", { index }),
    ]),
    named("message_delta", { delta: { stop_reason: tool ? "tool_use" : "end_turn" }, usage }),
    named("message_stop"),
  ];
}

function responses({ say, tool, input }, id) {
  const items = [
    say && { type: "message", id: `msg_${id}`, role: "assistant", content: [{ type: "output_text", text: say }] },
    tool && { type: "custom_tool_call", id: `ctc_${id}`, call_id: `call_${id}`, name: tool, input },
  ].filter(Boolean);
  const usage = { input_tokens: 1, output_tokens: 1, total_tokens: 2 };
  return [
    named("response.created", { response: { id: `resp_${id}` } }),
    ...items.flatMap((item, output_index) => [
      named("response.output_item.added", { output_index, item }),
      named("response.output_item.done", { output_index, item }),
    ]),
    named("response.completed", { response: { id: `resp_${id}`, usage } }),
  ];
}

function completions({ say, tool, input }, id, model) {
  const call = {
    index: 0,
    id: `call_${id}`,
    type: "function",
    function: { name: tool, arguments: JSON.stringify(input) },
  };
  const chunk = (delta, finish_reason) =>
    `data: ${JSON.stringify({ id, object: "chat.completion.chunk", model, choices: [{ index: 0, delta, finish_reason }] })}\n\n`;
  return [
    chunk({ role: "assistant", content: say, tool_calls: tool && [call] }, null),
    chunk({}, tool ? "tool_calls" : "stop"),
    "data: [DONE]\n\n",
  ];
}

const FORMATS = { "/v1/messages": messages, "/v1/responses": responses, "/v1/chat/completions": completions };

/** Serves the steps in order. A request without `mainTool`, or with a set format, is a side job such as a title. */
export function serveModel({ port, steps, mainTool }) {
  const progress = { served: 0, lastRequest: "" };
  const server = createServer(async (request, response) => {
    const body = Buffer.concat(await request.toArray()).toString();
    const format = FORMATS[request.url.split("?")[0]];
    if (!format || request.method !== "POST") return response.writeHead(404).end("{}");
    const { model, text } = JSON.parse(body);
    const isMain = body.includes(`"name":"${mainTool}"`) && !text?.format && progress.served < steps.length;
    if (isMain) progress.lastRequest = body;
    const step = isMain ? steps[progress.served++] : { say: "Cart work" };
    response.writeHead(200, { "content-type": "text/event-stream" });
    response.end(format(step, crypto.randomUUID().replaceAll("-", ""), model).join(""));
  });
  return new Promise((ready) => server.listen(port, "127.0.0.1", () => ready(progress)));
}
