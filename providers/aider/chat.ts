import type { Sink } from "../provider.ts";
import type { Edit, Mode } from "../session.ts";
import { absolute } from "../support/paths.ts";
import { noProgress, Recorder } from "../support/recorder.ts";
import { parseReply } from "./reply.ts";

export interface Chat {
  id: string;
  root: string;
  start: number;
  isStartKnown: boolean;
}

interface Passage {
  kind: "prompt" | "notice" | "reply";
  text: string;
}

const NOT_A_PROMPT = /^(?:\/[a-z-]+(?:\s|$)|!|<blank>$|$)|\[(?:Yes|No)\]: \w*$/;
const ONE_SHOT = /\s(?:--message(?:-file)?|--msg|-m|-f)[\s=]/;
const MODEL = /^(?:Main model|Models?): (\S+) with (\S+) edit format/;
const NOTICE =
  /^> (?:Tokens: |Applied edit|Commit |Add |Added |Aider v|Main model|Models?: |The LLM did not|Removed|Did not apply)/;

export function recordChat(sink: Sink, lines: string[], chat: Chat): void {
  const out = new Recorder({ ...noProgress(), cwd: chat.root }, sink);
  const passages = passagesOf(lines);
  let [model, format, mode, turns, lastReply] = ["", "", "hitl" as Mode, 0, ""];
  for (const [at, { kind, text }] of passages.entries()) {
    if (kind === "notice") {
      // The first notice is the command line, which may hold keys and is never kept.
      if (/\baider\b/.test(text) && ONE_SHOT.test(text) && turns === 0) mode = "autonomous";
      [, model = model, format = format] = MODEL.exec(text) ?? [];
    } else if (kind === "prompt") {
      // In architect mode the whole reply is handed on to a second model, and logged like a prompt.
      const isHandedOn =
        lastReply !== "" && lastReply.replace(/\s/g, "").endsWith(text.replace(/\s/g, "")) && text.length > 40;
      if (NOT_A_PROMPT.test(text) || isHandedOn) continue;
      out.nextSecond(chat.start);
      out.turn({
        id: `${chat.id}-${++turns}`,
        prompt: text,
        mode,
        model: model || undefined,
        undated: chat.isStartKnown ? "steps" : "all",
      });
    } else {
      lastReply = text;
      const reply = parseReply(text, out.nextCall(), format.endsWith("whole"));
      out.remark("thinking", reply.thinking);
      out.remark("reply", reply.prose);
      out.finished(
        applied(reply.edits, noticesAfter(passages, at), chat.root).map((edit) => ({
          ...edit,
          time: out.nextCall().time,
        })),
        "done",
      );
    }
  }
}

/** Aider's own lines end in two spaces, which tells them from the model's headings and quotes. */
function passagesOf(lines: string[]): Passage[] {
  // An editor may have trimmed them.
  const isMarked = lines.some((line) => line.startsWith("> ") && line.endsWith("  "));
  const passages: Passage[] = [];
  let fenced = false;
  for (let at = 0; at < lines.length; at++) {
    const line = lines[at] ?? "";
    const isOwn = isMarked ? line.endsWith("  ") : !fenced || NOTICE.test(line);
    // A notice of several lines has the mark on its first and the spaces on its last.
    const end =
      isMarked && /^> # \d+ SEARCH\/REPLACE/.test(line)
        ? lines.findIndex(
            (later, index) => index >= at && /^(?:\s*|.*[^ ]) {2}$/.test(later) && isNoticeEnd(lines, index, at),
          )
        : -1;
    const last = passages.at(-1);
    if (end >= 0 || (isOwn && /^>(?: |$)/.test(line))) {
      passages.push({
        kind: "notice",
        text: lines
          .slice(at, Math.max(at, end) + 1)
          .join("\n")
          .slice(2)
          .trimEnd(),
      });
      at = Math.max(at, end);
      fenced = false;
    } else if (isOwn && /^####(?: |$)/.test(line)) {
      const words = line.slice("#### ".length).trimEnd();
      if (last?.kind === "prompt" && lines[at - 1]?.startsWith("####")) last.text += `\n${words}`;
      else passages.push({ kind: "prompt", text: words });
    } else if (last?.kind === "reply") last.text += `\n${line}`;
    else if (line.trim()) passages.push({ kind: "reply", text: line });
    if (line.startsWith("```")) fenced = !fenced;
  }
  return passages;
}

/** Quoted code may end in two spaces as well, so the true end is also followed by a blank line or a notice. */
function isNoticeEnd(lines: string[], index: number, start: number): boolean {
  return index === start || /^(?:$|> )/.test(lines[index + 1] ?? "");
}

function noticesAfter(passages: Passage[], at: number): string[] {
  const end = passages.findIndex(
    ({ kind, text }, index) => index > at && (kind === "reply" || (kind === "prompt" && !/\]: \w*$/.test(text))),
  );
  return passages.slice(at + 1, end < 0 ? undefined : end).map(({ text }) => text);
}

/** A reply is applied only as far as Aider then says. After a partial failure it names just the blocks that failed. */
function applied(edits: Edit[], notices: string[], root: string): Edit[] {
  const paths = notices
    .flatMap((notice) => /^Applied edit to (.+)/.exec(notice)?.[1] ?? [])
    .map((path) => absolute(path, root));
  const complaint = notices.join("\n");
  if (/other \d+ SEARCH\/REPLACE blocks? w(?:as|ere) applied/.test(complaint)) {
    const flat = (text: string): string => text.replace(/\s/g, "");
    return edits.filter(
      ({ removed, added }) => !flat(complaint).includes(flat(`SEARCH${removed}=======${added}>>>>>`)),
    );
  }
  // Aider matches a name loosely, and tries a block on the other files in the chat.
  const nameOf = (path: string): string => path.slice(path.lastIndexOf("/") + 1);
  return edits.flatMap((edit) => {
    const path = paths.find((one) => one === edit.path) ?? paths.find((one) => nameOf(one) === nameOf(edit.path));
    const only =
      paths.length === 1 && edit.removed && !edits.some((other) => other.path === paths[0]) ? paths[0] : undefined;
    return (path ?? only) ? [{ ...edit, path: path ?? only ?? edit.path }] : [];
  });
}
