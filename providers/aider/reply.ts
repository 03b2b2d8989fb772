import type { Edit } from "../session.ts";
import { type Call, changedLines, editOf, patchEdits } from "../support/patch.ts";

export interface Reply {
  thinking: string;
  /** Without the edits. */
  prose: string;
  /** All that it proposes, whether or not Aider went on to apply them. */
  edits: Edit[];
}

const THINKING = /^\s*<(thinking-content-\w+|think(?:ing)?)>([\s\S]*?)<\/\1>/;
const FENCE = /^(?:`{3,4}[\w+#.-]*|<\/?(?:source|code|pre|codeblock|sourcecode)>)\s*$/;
const [SEARCH, DIVIDER, REPLACE] = [/^<{5,9} SEARCH>?\s*$/, /^={5,9}\s*$/, /^>{5,9} REPLACE\s*$/];

/** `isWhole` says that the model was told to give whole files, each in a fence under its name. */
export function parseReply(text: string, call: Call, isWhole: boolean): Reply {
  const thought = THINKING.exec(text);
  const body = text.slice(thought?.[0].length ?? 0);
  const reply: Reply = { thinking: thought?.[2] ?? "", prose: "", edits: patchEdits(call, body) };
  const lines = body.replace(/\*\*\* Begin Patch[\s\S]*?\*\*\* End Patch/g, "").split("\n");
  const find = (mark: RegExp, from: number): number => {
    const found = lines.findIndex((line, index) => index > from && mark.test(line));
    return found < 0 ? lines.length : found;
  };
  const between = (from: number, to: number): string =>
    lines
      .slice(from + 1, to)
      .map((line) => `${line}\n`)
      .join("");
  const prose: string[] = [];
  let path = "";
  let inEdit = false;
  for (let at = 0; at < lines.length; at++) {
    const line = lines[at] ?? "";
    const opensBlock = [at + 1, at + 2].some((next) => SEARCH.test(lines[next] ?? ""));
    if (SEARCH.test(line)) {
      path = takeName(prose) ?? path;
      const divider = find(DIVIDER, at);
      const end = find(REPLACE, divider);
      reply.edits.push(editOf(call, path, "update", between(divider, end), between(at, divider)));
      [at, inEdit] = [end, true];
    } else if (FENCE.test(line) && (inEdit || opensBlock)) inEdit = false;
    else if (FENCE.test(line)) {
      const end = find(line.startsWith("````") ? /^````\s*$/ : isWhole ? FENCE : /^(?:```|<\/\w+>)\s*$/, at);
      const name = isWhole ? takeName(prose, true) : undefined;
      if (name) reply.edits.push(editOf(call, name, "write", between(at, end)));
      else if (line.startsWith("```diff")) reply.edits.push(...unifiedEdits(call, between(at, end)));
      prose.push("```", "```");
      at = end;
    } else prose.push(line);
  }
  return { ...reply, prose: prose.join("\n") };
}

/** Takes the file name that stands last in `prose`. For a whole file Aider takes any line there for one. */
function takeName(prose: string[], anyLine: boolean = false): string | undefined {
  const at = anyLine ? prose.length - 1 : prose.findLastIndex((line) => line.trim() !== "");
  const name = (prose[at] ?? "")
    .trim()
    .replace(/^[#*`\s]+|[:*`\s]+$/g, "")
    .replaceAll("\\_", "_");
  if (!name || name.length > 250 || (!anyLine && !/^\S+$|^\S*\/[\w ./-]+\.\w+$/.test(name))) return undefined;
  prose.splice(at, 1);
  return name;
}

function unifiedEdits(call: Call, diff: string): Edit[] {
  return diff.split(/^(?=--- .*\n\+\+\+ )/m).flatMap((section) => {
    const [, newName = "", ...hunks] = section.split("\n");
    const path = /^\+\+\+ (?:b\/)?(.+)/.exec(newName)?.[1];
    const { added, removed } = changedLines(hunks.join("\n"));
    return path ? [editOf(call, path.trim(), "update", added, removed)] : [];
  });
}
