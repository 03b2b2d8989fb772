// Has a model answer from the evidence. It is loaded only when one is configured.
import { createHash } from "node:crypto";
import { readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import type { ModelSettings } from "../../config/models.ts";
import { cacheDir } from "../../git/repo.ts";
import { BadReply } from "../../llm/model.ts";
import { UserError } from "../../support/errors.ts";
import { readIfPresent, replaceFile } from "../../support/files.ts";
import { parseJsonLines } from "../../support/json-lines.ts";
import type { History } from "../history.ts";
import { modelFor } from "../models/connect.ts";
import { sendableIn } from "../models/sendable.ts";
import type { Gathered } from "./evidence.ts";

type Evidence = Gathered["evidence"];

const NO_ANSWER = "NO ANSWER";
const TASK = `Answer the "question" about a code repository from the "evidence" alone, in a few plain sentences. After each claim put the id of its evidence in brackets, such as [E1]. Name no commit hash. If the evidence does not answer it, reply only: ${NO_ANSWER}`;
const CITATION = /\[(E\d+(?:[,; ]+E?\d+)*)\]/gi;
const HASH = /\b(?=[a-f]*\d)(?=\d*[a-f])[0-9a-f]{7,64}\b/g;

/** Nothing is cited when the model finds no answer. A reply that cites anything but the evidence is refused. */
export async function writeAnswer(
  history: History,
  settings: ModelSettings,
  question: string,
  all: Evidence,
): Promise<{ text: string; cited: Evidence; cached: boolean }> {
  const sendable = await sendableIn(history);
  const evidence = all.filter(({ number, doc }) => sendable.commit(number) && sendable.doc(doc));
  if (evidence.length === 0) throw new UserError("the evidence is about files that are not sent to a model");
  const model = await modelFor(history.repo, settings, { patience: { retries: 1, timeoutMs: settings.timeoutMs } });
  const material = {
    question: question.trim().replace(/\s+/g, " "),
    evidence: evidence.map(({ date, subject, entry, doc }, at) => {
      return { id: `E${at + 1}`, date: date.slice(0, 10), subject, file: entry?.path, text: doc.text || doc.title };
    }),
  };
  const prompt = model.prompt(TASK, material);
  const cache = new AnswerCache(history, [settings.endpoint, settings.chatModel, prompt]);
  const known = cache.read();
  const reply = known ?? (await model.chat(TASK, material));
  const answer = checked(reply, evidence, prompt.data);
  if (known === undefined) cache.write(reply);
  // Then it is not true that the history does not say.
  if (answer.cited.length === 0 && evidence.length < all.length)
    throw new UserError("some of the evidence is about files that are not sent to a model");
  return { ...answer, cached: known !== undefined };
}

function checked(reply: string, evidence: Evidence, sent: string): { text: string; cited: Evidence } {
  if (reply.replace(/^\W+/, "").toUpperCase().startsWith(NO_ANSWER)) return { text: "", cited: [] };
  const cited: Evidence = [];
  const refuse = (what: string): never => {
    throw new BadReply(`the model cited ${what}, which is not in the evidence`);
  };
  for (const [hash] of reply.matchAll(HASH)) {
    if (!sent.includes(hash) && !evidence.some(({ commit }) => commit.startsWith(hash))) refuse(hash);
  }
  // A number would pass for one of those given below, and a range of ids would go unchecked.
  const stray = /(?<![\w\])])\[\d+\]|\[E\d[^\]]*\]/.exec(reply.replace(CITATION, " "))?.[0];
  if (stray) refuse(stray);
  const text = reply.replace(CITATION, (_, ids: string) => {
    const marks = (ids.match(/\d+/g) ?? []).map((id) => {
      const one = evidence[Number(id) - 1] ?? refuse(`E${id}`);
      return `[${cited.includes(one) ? cited.indexOf(one) + 1 : cited.push(one)}]`;
    });
    return marks.join("");
  });
  if (cited.length === 0) throw new BadReply("the model's answer cites nothing");
  return { text, cited };
}

/** Replies under the present HEAD. Those of any other are removed at the next write. */
class AnswerCache {
  private readonly folder: string;
  private readonly name: string;

  constructor(
    private readonly history: History,
    asked: unknown,
  ) {
    this.folder = join(cacheDir(history.repo), "answers");
    this.name = `${history.head}-${createHash("sha256").update(JSON.stringify(asked)).digest("hex").slice(0, 24)}`;
  }

  read(): string | undefined {
    const reply = parseJsonLines(readIfPresent(join(this.folder, this.name))?.toString() ?? "")[0]?.reply;
    return typeof reply === "string" ? reply : undefined;
  }

  write(reply: string): void {
    try {
      replaceFile(join(this.folder, this.name), JSON.stringify({ reply }));
      const outdated = readdirSync(this.folder).filter((name) => !name.startsWith(`${this.history.head}-`));
      for (const name of outdated) rmSync(join(this.folder, name), { force: true });
    } catch {
      // Asking works with .git read-only.
    }
  }
}
