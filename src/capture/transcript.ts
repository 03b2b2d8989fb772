import type { Remark, Session, Turn } from "../../providers/session.ts";
import { readObjects } from "../git/objects.ts";
import type { Repo } from "../git/repo.ts";
import { listIndex } from "../git/staging.ts";
import type { Entry } from "../record/entry.ts";
import { prose, quote } from "../record/markdown.ts";
import { pieceName, pieceOf, transcriptFolder, turnStamp } from "../record/transcripts.ts";
import { groupBy } from "../support/collections.ts";
import { utcTime } from "../support/time.ts";
import { isCommitCommand } from "./distil/commit-message.ts";
import { cameFromPerson, type Dialogue } from "./distil/dialogue.ts";
import type { Distiller } from "./distil/distiller.ts";
import { findExclusions } from "./exclusions.ts";
import type { Attribution } from "./match/attribute.ts";
import type { RecordWrite } from "./records.ts";

interface Message {
  role: Remark["role"] | "prompt";
  text: string;
  isPersons: boolean;
  /** A piece ends where the agent commits, so that every branch cuts a turn at the same places. */
  stretch: number;
}

const HEADINGS = {
  prompt: "Prompt",
  feedback: "Person",
  reply: "Agent",
  thinking: "Thinking",
  plan: "Plan",
  intent: "",
};
const CODE_BLOCK = /^[ \t>]*(`{3,}|~{3,})[^\n`]*\n[\s\S]*?(?:^[ \t>]*\1[ \t]*$|$(?![\s\S]))/gm;
const LONGEST_MESSAGE = 20_000;
const FORGOTTEN = "This part of the conversation was removed with `git why forget`.\n";

/** The pieces that are not stored yet of each credited session, up to its last credited turn. */
export async function transcriptWrites(
  repo: Repo,
  attributions: readonly Attribution[],
  distiller: Distiller,
): Promise<RecordWrite[]> {
  const writes: RecordWrite[] = [];
  for (const [session, own] of groupBy(attributions, ({ session }) => session)) {
    const folder = transcriptFolder(session.tool, session.id);
    const pieces = (await listIndex(repo, [folder])).flatMap(({ path }) => pieceOf(path) ?? []);
    const stored = groupBy(pieces, ({ turn }) => turn);
    const credited = new Set(own.map(({ turn }) => turn));
    const turns = session.turns.slice(0, session.turns.findLastIndex((turn) => credited.has(turn)) + 1);
    const { mayLookAt } = distiller.dialogue(session);
    const shown = turns.filter((turn) => credited.has(turn) || (mayLookAt(turn) && !isAboutOtherFiles(repo, turn)));
    // Two prompts within a second share a date, and so count as one turn here.
    for (const [stamp, alike] of groupBy(shown, ({ time }) => turnStamp(utcTime(time)))) {
      let from = Math.max(0, ...(stored.get(stamp) ?? []).map(({ to }) => to));
      for (const messages of groupBy(alike.flatMap(messagesOf).slice(from), ({ stretch }) => stretch).values()) {
        const piece = { turn: stamp, from, to: from + messages.length };
        const text = render(session, alike[0]?.time ?? 0, messages, distiller.dialogue(session));
        writes.push({ path: `${folder}/${pieceName(piece)}`, content: Buffer.from(text) });
        from = piece.to;
      }
    }
  }
  return writes;
}

/** Empties the pieces of an entry's turn. Their names stay, so that no later commit stores them again. */
export async function blankedTranscript(repo: Repo, { attributes }: Entry): Promise<RecordWrite[]> {
  const { tool = "", session = "", date = "" } = attributes;
  const all = await listIndex(repo, [transcriptFolder(tool, session)]);
  const files = all.filter(({ path }) => pieceOf(path)?.turn === turnStamp(date));
  const blobs = await readObjects(
    repo,
    files.map(({ id }) => id),
  );
  return files.map((file, at) => {
    return {
      path: file.path,
      old: { ...file, content: blobs[at]?.content ?? Buffer.alloc(0) },
      content: Buffer.from(FORGOTTEN),
    };
  });
}

/** It edited files, but only in other repositories or ones that get no record. */
function isAboutOtherFiles(repo: Repo, { steps }: Turn): boolean {
  const root = `${repo.root.replaceAll("\\", "/")}/`;
  const edited = steps.flatMap((step) => (step.kind === "edit" && !step.path.includes("/plans/") ? [step.path] : []));
  const here = edited.filter((path) => path.startsWith(root)).map((path) => path.slice(root.length));
  return edited.length > 0 && findExclusions(repo, here).excluded.size === new Set(here).size;
}

function messagesOf({ prompt, steps }: Turn): Message[] {
  const messages: Message[] = [{ role: "prompt", text: prompt, stretch: 0, isPersons: true }];
  let stretch = 0;
  for (const [at, step] of steps.entries()) {
    if (step.kind === "remark" && step.role !== "intent")
      messages.push({ role: step.role, text: step.text, stretch, isPersons: cameFromPerson(step, at) });
    else if (isCommitCommand(step)) stretch++;
  }
  return messages;
}

function render(session: Session, time: number, messages: Message[], dialogue: Dialogue): string {
  const sections = messages.flatMap(({ role, text, isPersons }) => {
    // Bold marks can hide a secret, or be part of one.
    const words = dialogue
      .redact(dialogue.redact(text).replaceAll("**", ""))
      .replace(CODE_BLOCK, "(code left out)")
      .slice(0, LONGEST_MESSAGE);
    const kept = words
      .split("\n")
      .filter((line) => dialogue.mayStore({ role: isPersons ? "prompt" : role, text: line }));
    const markdown = (role === "prompt" || role === "feedback" ? quote : prose)(kept.join("\n"));
    return markdown ? [`### ${HEADINGS[role]}\n\n${markdown}\n`] : [];
  });
  return [`## ${utcTime(time)} — ${prose(session.tool)}\n`, ...sections].join("\n");
}
