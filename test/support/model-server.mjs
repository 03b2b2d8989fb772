// Speaks OpenAI's wire format on loopback. It logs each request to FOLDER/requests, and plays the
// steps in FOLDER/script first, one to a request; after them it answers as a well-behaved server does.
import { appendFileSync, readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";

const [folder] = process.argv.slice(2);
/** Words of one row mean the same to the stand-in for an embedding model. */
const MEANINGS = [/sluggish|latency|slow/i, /money|cents|price/i, /sign.?in|login|token/i, /./];

function ordinary(url, body) {
  if (!url.endsWith("/embeddings")) {
    const [file] = JSON.parse(body.messages[1].content).files ?? [];
    return chat(`Throttles the zeppelin in ${file?.path}. A second sentence.`);
  }
  const data = body.input.map((text, index) => {
    const meaning = MEANINGS.findIndex((words) => words.test(text));
    return { index, embedding: Array.from({ length: 12 }, (_, at) => (at === meaning ? 0.9 : at < 4 ? -0.1 : 0.01)) };
  });
  return { data: data.reverse(), usage: { prompt_tokens: 10 * data.length } };
}

function chat(content) {
  return {
    choices: [{ message: { content }, finish_reason: "stop" }],
    usage: { prompt_tokens: 100, completion_tokens: 10 },
  };
}

const server = createServer(async (request, response) => {
  const body = JSON.parse(Buffer.concat(await request.toArray()));
  appendFileSync(`${folder}/requests`, `${JSON.stringify({ url: request.url, headers: request.headers, body })}\n`);
  const [step = {}, ...rest] = JSON.parse(readFileSync(`${folder}/script`, "utf8"));
  writeFileSync(`${folder}/script`, JSON.stringify(step.forever ? [step] : rest));
  if (step.hang === "before") return;
  if (step.refuse && JSON.stringify(body).includes(step.refuse)) return void response.writeHead(400).end();
  response.writeHead(step.status ?? 200, {
    "content-type": "application/json",
    "retry-after-ms": "1",
    ...step.headers,
  });
  if (step.hang === "midway") return void response.write("{");
  response.end(
    step.raw ?? JSON.stringify(step.json ?? (step.say === undefined ? ordinary(request.url, body) : chat(step.say))),
  );
});
server.listen(0, "127.0.0.1", () => process.send(server.address().port));
