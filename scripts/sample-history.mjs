// A made-up shop with two years of recorded commits, for the report's benchmark and the README's picture.
import { createHash } from "node:crypto";
import { seededRandom } from "../bench/generated-history.mjs";

const WORK = [
  ["payments", "Retry captures that time out", "captures failed whenever the bank was slow"],
  ["payments", "Round refunds once, at the end", "refunds drifted by a cent on large orders"],
  ["payments", "Send an idempotency key with each charge", "a double click charged the card twice"],
  ["cart", "Keep the cart through a login", "guests lost their cart when they signed in"],
  ["cart", "Merge lines for the same product", "the same product showed up on two lines"],
  ["auth", "Refresh tokens before they expire", "sessions ended in the middle of a checkout"],
  ["search", "Match plurals in product search", "a search for boots found no boot"],
  ["shipping", "Cache carrier rates for ten minutes", "the carrier throttled us at peak hours"],
  ["admin", "Page the list of orders", "the list took a minute to load"],
];
const AGENTS = ["claude-code", "claude-code", "codex", "copilot-cli"];
const TWO_YEARS = 730 * 86_400;
const FILES_IN_AREA = 60;

/** Adds commits of two files each to main. Agents write more of them as time goes on. Gives the number of entries. */
export function addSampleHistory(scratch, commits) {
  const random = seededRandom(5);
  const pick = (items) => items[Math.floor(random() * items.length)];
  const records = new Map();
  const data = (text) => `data ${Buffer.byteLength(text)}\n${text}\n`;
  let entries = 0;
  const stream = Array.from({ length: commits }, (_, at) => {
    const [area, subject, why] = pick(WORK);
    const time = Date.UTC(2024, 6, 1) / 1000 + Math.floor((TWO_YEARS * at) / commits);
    const share = 0.15 + (0.7 * at) / commits + (area === "payments" ? 0.1 : area === "admin" ? -0.25 : 0);
    const tool = random() < share ? pick(AGENTS) : random() < 0.2 ? "human" : undefined;
    const mode = random() < (0.4 * at) / commits ? "autonomous" : "hitl";
    const first = Math.floor(random() * (FILES_IN_AREA - 1));
    const files = [first, first + 1].flatMap((number) => {
      const [path, text] = [`src/${area}/part${number}.js`, `export const version = ${at};\n`];
      const change = `M 644 inline ${path}\n${data(text)}`;
      if (!tool) return change;
      entries++;
      records.set(path, `${entryText({ path, text, time, tool, mode, subject, why })}\n${records.get(path) ?? ""}`);
      return [change, `M 644 inline .why/${path}.md\n${data(records.get(path))}`];
    });
    const trailers = [
      ...(tool && tool !== "human"
        ? [`Agent: ${tool}`, `Mode: ${mode}`, `What: ${subject.toLowerCase()}`, `Why: ${why}`]
        : []),
      ...(random() < 0.8 ? ["Reviewed-by: Reviewer <reviewer@example.com>"] : []),
    ];
    const message = data(`${subject}\n\n${trailers.join("\n")}`);
    return Buffer.from(
      `commit refs/heads/main\ncommitter Demo <demo@example.com> ${time} +0000\n${message}${files.join("")}`,
    );
  });
  scratch.run("git", ["fast-import", "--quiet"], { input: Buffer.concat(stream) });
  scratch.git("reset", "-q", "--hard");
  return entries;
}

function entryText({ path, text, time, tool, mode, subject, why }) {
  const hash = (content) => createHash("sha1").update(content).digest("hex").slice(0, 12);
  const [id, blob, date] = [
    hash(path + time),
    hash(`blob ${text.length}\0${text}`),
    new Date(time * 1000).toISOString(),
  ];
  const how = tool === "human" ? 'evidence="stated"' : `model="sample-model" mode="${mode}" evidence="text"`;
  const sections = {
    Prompt: `> Support says that ${why}. Find the cause, and fix it without changing the public interface.`,
    Reasoning: `The cause was in ${path}, which every caller goes through. Mending each caller would leave the next one to make the same mistake, so the change is made once, there. A setting was considered and left out, since nobody wants the old behaviour. The test from order ${time} now covers it.`,
    Verification: "- `npm test` — passed",
  };
  const body = Object.entries(sections).map(([name, words]) => `### ${name} <!-- ${id.slice(0, 4)} -->\n${words}`);
  return `<!-- why:entry id="${id}" session="${hash(date)}" date="${date}" tool="${tool}" ${how} lines="1:0000" blob="${blob}" spec="1" -->
## ${date.slice(0, 10)} — ${subject}\n\n${body.join("\n\n")}\n<!-- /why:entry --> <!-- ${id} -->\n`;
}
