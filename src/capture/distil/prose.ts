import { countEach } from "../match/lines.ts";
import { CLIENT_NOTICE, isProse, linesOf, withoutRunOutput, withoutTaggedLines } from "./output.ts";

/** A sentence of running text, with its place in the Markdown around it. */
export interface ProseSentence {
  text: string;
  /** Sentences of one paragraph or list item share this number. */
  block: number;
  /** It opens its block. */
  first: boolean;
  listed: boolean;
  /** The number or letter of the list item or numbered heading that it stands under. */
  label?: string;
  /** The nearest heading above it. */
  heading: string;
  isHeading: boolean;
  /** For a list item, the item or the line that brings it in. */
  lead: string;
  /** Code, a log or a table stood just before it. */
  afterGap: boolean;
}

const FENCE = /^\s*(```|~~~)/;
const HEADING = /^(?:#{1,6}\s+(.+)|\*\*([^*]{2,80}?):?\*\*:?)$/;
const BULLET = /^(?:[-*+•]|(\d{1,2})[.)])\s+(?:\[[ x]\]\s+)?/;
const LABEL =
  /^(?:(?:Option|Approach|Issue|Step|Item|Fix|Finding|Comment) #?([A-Z]|\d{1,2})(?:[.:)]| [—–-]|$|(?= \())|(\d{1,2})[.):])\s*/;
const TABLE_ROW = /^\|.*\|$/;
const SEVERITY = /^(?:critical|high|medium|low|minor|major)$/i;
const TABLE_RULE = /^\s*\|[\s:|-]+$/;
const SENTENCE_END =
  /`[^`]*`|\b(?:e\.g|i\.e|et al|etc|vs|cf|bzw|usw|ca|[a-z]\. ?[A-Za-z])\.|\.{2,}|[.!?]+["”)]?(?= +[^\s,;)])(?!(?<=\?) so (?:that|we|it|they) (?:can|could|do|know|have)\b)|(?<=[a-z]{2})[.!](?=(?:The|Looking|Let|Now|This|I|Actually,|Wait,|But|So) )|[。！？]/g;
/** Ticks and emoji, unless they are quoted as what the program prints. */
const DECORATION =
  /(?<!["`“])(?:[\u2705\u274c\u2713\u2714\u26a0]|\ud83d[\udc00-\udfff])(?:\ufe0f|\ud83c[\udffb-\udfff])?/g;
/** It starts with plain words, or has a run of them and no address. */
const READS_AS_TYPED = /^[A-Za-z'’]+ \w+[ ,]|^(?!.*(?:@|:\/\/|=")).*(?:\b[a-z]+,? ){5}/;
/** No sentence is this long, and the patterns should never see a pasted megabyte. */
const LONGEST_LINE = 3000;
const LONGEST_TYPED_LINE = 200;

/** The sentences of a message, leaving out code and logs, and with Markdown's marks taken off. */
function proseOf(message: string): ProseSentence[] {
  const sentences: ProseSentence[] = [];
  let place = {
    block: 0,
    listed: false,
    label: undefined as string | undefined,
    heading: "",
    lead: "",
    afterGap: false,
  };
  /** What a list item may stand under, innermost last. */
  let leads: { indent: number; text: string }[] = [];
  let indent = -1;
  let labelIsHeading = false;
  let open = "";
  let fenced = false;
  const close = (isHeading: boolean = false): void => {
    if (open === "") return;
    for (const [at, text] of splitSentences(plain(open)).entries()) {
      sentences.push({ ...place, text, first: at === 0, isHeading, afterGap: place.afterGap && at === 0 });
    }
    const last = sentences.at(-1)?.text ?? "";
    if (place.listed) leads.push({ indent, text: plain(open) });
    else leads = !isHeading && last.endsWith(":") ? [{ indent: -1, text: last }] : [];
    place = { ...place, block: place.block + 1, afterGap: false };
    open = "";
  };
  for (const raw of linesOf(message)) {
    const line = raw
      .slice(0, LONGEST_LINE)
      .replace(/^\s*(> ?|""")+|"""\s*$/g, "")
      .trim();
    const isFence = FENCE.test(line) && !/^```.*```/.test(line);
    if (isFence) fenced = !fenced;
    if (line === "" || fenced || isFence || !isProse(line)) {
      close();
      place.afterGap ||= line !== "";
      continue;
    }
    const heading = HEADING.exec(line);
    const bullet = BULLET.exec(line);
    if (splitsName(open, line)) {
      open += line;
      continue;
    }
    if (heading || bullet || !continues(open, line)) close();
    if (heading) {
      const title = plain(heading[1] ?? heading[2] ?? "");
      const label = LABEL.exec(title);
      labelIsHeading = label !== null;
      place = { ...place, heading: title, listed: false, lead: "", label: label?.[1] ?? label?.[2] };
      open = title.slice(label?.[0].length ?? 0);
      close(true);
    } else if (open === "") {
      const text = line.slice(bullet?.[0].length ?? 0);
      const label = LABEL.exec(text.replaceAll("**", ""));
      const own = label?.[1] ?? label?.[2] ?? (/^\s{3}/.test(raw) ? undefined : bullet?.[1]);
      const inherits = labelIsHeading || bullet !== null || /^\s/.test(raw) || place.afterGap;
      // Bullets under a numbered item are often not indented.
      indent = raw.length - raw.trimStart().length + (bullet?.[1] ? 0 : 0.5);
      leads = leads.filter((lead) => lead.indent < indent);
      place = {
        ...place,
        lead: bullet ? (leads.at(-1)?.text ?? "") : "",
        listed: bullet !== null,
        label: labelIsHeading ? place.label : (own ?? (inherits ? place.label : undefined)),
      };
      open = label ? plain(text).replace(LABEL, "") : text;
    } else {
      open += ` ${line}`;
    }
  }
  close();
  return sentences;
}

/** What an agent wrote. Its tables are its own words, where a person's are pasted. */
export function writtenIn(message: string): ProseSentence[] {
  // Some clients save thinking without its line breaks.
  const unglued = /\w[`*]*:(?:- |1\. )|[a-z]{3}2\. [A-Z]/.test(message)
    ? message.replace(/(?<=[^\s-])(?=- [A-Z`*])|(?<=[a-z:.`)])(?=\d\. [A-Z`*])/g, "\n")
    : message;
  return proseOf(unglued.includes("|\n") ? unglued.split("\n").map(asListItem).join("\n") : unglued);
}

function asListItem(line: string, at: number, lines: string[]): string {
  if (!TABLE_ROW.test(line.trim())) return line;
  if (TABLE_RULE.test(line) || TABLE_RULE.test(lines[at + 1] ?? "")) return "";
  const cells = line.split(/(?<!\\)\|/).flatMap((cell) => plain(cell).replace(SEVERITY, "") || []);
  const number = /^#?(\d{1,2})$/.exec(cells[0] ?? "")?.[1];
  // A status or a rating at the end means nothing without its column.
  while (cells.length > 1 && /^[\w-]+(?: [\w-]+)?$/.test(cells.at(-1) ?? "")) cells.pop();
  const isTelling = cells.some((cell) => wordCount(cell.replace(/`[^`]*`/g, "x")) >= 4);
  return isTelling ? `${number ? `${number}.` : "-"} ${cells.slice(number ? 1 : 0).join(" — ")}` : "";
}

/** What a person typed. A prompt of one line is kept whole, though it be "Option A" or end in code. */
export function typedIn(prompt: string): ProseSentence[] {
  const line = prompt.trim();
  const isOneLine = line.length < LONGEST_TYPED_LINE && !line.includes("\n") && !CLIENT_NOTICE.test(line);
  const sentences = withoutPaste(proseOf(withoutRunOutput(withoutTaggedLines(prompt))));
  const isWhole = isOneLine && (LABEL.test(line) || (sentences.length === 0 && READS_AS_TYPED.test(line)));
  const place = { block: 0, listed: false, heading: "", lead: "", isHeading: false, afterGap: false };
  return isWhole ? splitSentences(plain(line)).map((text, at) => ({ ...place, text, first: at === 0 })) : sentences;
}

/** Once a person has pasted something, lines that do not read as their own sentences are more of it. */
function withoutPaste(sentences: ProseSentence[]): ProseSentence[] {
  const start = sentences.findIndex(
    ({ afterGap }, at) => afterGap || (at > 0 && sentences[at - 1]?.text.endsWith(":")),
  );
  if (start < 0 || !sentences.some(({ afterGap }) => afterGap)) return sentences;
  const isTyped = ({ text, listed, isHeading }: ProseSentence): boolean =>
    listed ||
    isHeading ||
    /[^.][.?!。！？]$/.test(text) ||
    /\b(?:[Ii]|[Ww]e|you|[Pp]lease|[Ll]et'?s|should|why|fix)\b/.test(text);
  // Nobody types the same sentence twice.
  const counts = countEach(sentences.map(({ text }) => text));
  const typed = sentences.filter(
    (sentence, at) =>
      at < start ||
      (at === 0 && !/^\S+:$/.test(sentence.text)) ||
      (isTyped(sentence) && counts.get(sentence.text) === 1),
  );
  return typed.map((sentence, at) => {
    const follows = at === 0 || sentences[sentences.indexOf(sentence) - 1] === typed[at - 1];
    return follows ? sentence : { ...sentence, afterGap: true };
  });
}

export function wordCount(text: string): number {
  // Chinese and Japanese leave no spaces; two characters make about a word.
  return text.match(/[\u3040-\u9fff]{1,2}|[^\s\u3040-\u9fff]+/g)?.length ?? 0;
}

/** Whether a line was wrapped at the dot of a name such as `cartStore.total()`. */
export function splitsName(before: string, after: string): boolean {
  return before.endsWith(".") && /[a-z][A-Z]\w+\.$/.test(before.slice(-80)) && /^[a-z]\w+\(/.test(after);
}

/** A line that was wrapped by hand or by git runs on; one that stands alone does not. */
function continues(open: string, line: string): boolean {
  return (
    open.length >= 45 &&
    !/[.:!?]$/.test(open) &&
    (/^[a-z(`]/.test(line) || /\b(the|a|an|of|to|in|and|so|with|for)$|,$/.test(open))
  );
}

function plain(markdown: string): string {
  // In code, two stars are a glob or an operator.
  let text = markdown.includes("**") ? markdown.replace(/(`[^`]*`)|\*\*/g, "$1") : markdown;
  if (text.includes("](")) text = text.replace(/!?\[([^[\]]*)\]\([^()]*\)/g, "$1");
  if (text.includes("*")) text = text.replace(/(?<![\w`*])\*(\w[^*`]{0,60})\*(?!\w)/g, "$1");
  return text
    .replace(DECORATION, "")
    .replace(/\s{2,}|[^\S ]/g, " ")
    .trim();
}

function splitSentences(text: string): string[] {
  const sentences: string[] = [];
  let start = 0;
  for (const { 0: mark, index } of text.matchAll(SENTENCE_END)) {
    if (!/^(\.(?!\.)|[!?。！？])/.test(mark)) continue;
    sentences.push(text.slice(start, index + mark.length).trim());
    start = index + mark.length;
  }
  // An odd backtick shows that the text was cut off within code.
  return [...sentences, text.slice(start).trim()].filter((one) => one !== "" && !/^[^`]*`[^`]{0,20}$/.test(one));
}
