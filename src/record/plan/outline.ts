// Finds the parts of hand-written Markdown by their offsets, so that an edit can leave all else as it is.
import remarkParse from "remark-parse";
import { unified } from "unified";
import { oneLine, stripControls } from "../../support/text.ts";
import { plainText } from "../markdown.ts";

type Node = ReturnType<typeof parser.parse>["children"][number];

export interface Span {
  start: number;
  /** After its last character that is not white space. */
  end: number;
}

/** A heading with all below it, or an item of a list. */
export interface Block extends Span {
  title: string;
  /** Where what follows the title starts. */
  body: number;
}

export interface ListItem extends Block {
  /** The offset of the character between its brackets, if it has any. */
  box?: number;
  done: boolean;
}

export interface Section extends Block {
  /** Those of its top-level lists that stand above any subheading. */
  items: ListItem[];
  /** Those with a box that stand below a subheading, as in a checklist with phases. */
  grouped: ListItem[];
  parts: Block[];
}

const parser = unified().use(remarkParse);
/** A field on an item's next line is not part of the item's own words. */
const BEFORE_FIELD = /\n(?=[ \t]*(?:\*\*[^*\n]+:\*\*|[*_]{0,2}(?:answer|test|status|evidence)[*_]{0,2}:))/i;

/** `from` is where the Markdown starts. */
export function outlineOf(
  markdown: string,
  from: number = 0,
): { title?: string; sections: Section[]; isOpenEnded: boolean } {
  const text = withPlainSpaces(markdown);
  // An unclosed fence or comment would swallow this heading, and whatever is added after it.
  const nodes = parser.parse(`${text.slice(from)}\n\n# End`).children;
  const isOpenEnded = nodes.at(-1)?.type !== "heading";
  const spanOf = ({ position }: Pick<Node, "position">): Span => {
    const [start, end] = [from + (position?.start.offset ?? 0), from + (position?.end.offset ?? 0)];
    return { start, end: start + text.slice(start, end).trimEnd().length };
  };
  const headed = (node: Node): Block => {
    const { start, end } = spanOf(node);
    return {
      start,
      end,
      body: end,
      title: wordsOf(text.slice(start, end).replace(/^#+|[ \t]#+$|\n[ \t]*[=-]+$/g, ""), true),
    };
  };
  const sections: Section[] = [];
  let title: string | undefined;
  for (const node of isOpenEnded ? nodes : nodes.slice(0, -1)) {
    const section = sections.at(-1);
    if (node.type === "heading" && node.depth === 1 && title === undefined && !section) title = headed(node).title;
    else if (node.type === "heading" && node.depth <= 2)
      sections.push({ ...headed(node), items: [], grouped: [], parts: [] });
    else if (section) {
      if (node.type === "heading" && node.depth === 3) section.parts.push(headed(node));
      const part = section.parts.at(-1);
      for (const child of node.type === "list" ? node.children : []) {
        const item = listItem(text, spanOf(child), spanOf(child.children[0] ?? child));
        if (!part) section.items.push(item);
        else if (item.box !== undefined) section.grouped.push(item);
      }
      section.end = spanOf(node).end;
      if (part) part.end = section.end;
    }
  }
  return { title, sections, isOpenEnded };
}

/** Option-Space after `##` or `-` looks the same, but would hide a whole section. Offsets stay. */
export function withPlainSpaces(text: string): string {
  return text.replaceAll("\u00a0", " ");
}

/** The words of some Markdown, without its comments. */
export function wordsOf(markdown: string, inOneLine: boolean = false): string {
  const words = plainText(markdown.replace(/(`[^`\n]+`)|<!--.*?-->/gs, "$1"));
  return inOneLine
    ? oneLine(words)
    : stripControls(words)
        .replace(/\n{3,}/g, "\n\n")
        .trim();
}

/** The same for two spellings of a heading or a question. A sign or point before a digit stays: -1 is not 1. */
export function keyOf(title: string): string {
  return title.toLowerCase().replace(/[\s*_`?!;]|[.,:-](?!\d)/g, "");
}

function listItem(text: string, item: Span, first: Span): ListItem {
  const lead = first.start === item.start ? "" : text.slice(first.start, first.end);
  const own = lead.split(BEFORE_FIELD, 1)[0] ?? "";
  const [box = "", mark] = /^\[([ xX]?)\](?=\s|$)/.exec(own) ?? [];
  return {
    ...item,
    title: wordsOf(own.slice(box.length), true),
    body: lead === "" ? item.end : first.start + own.length,
    box: box ? first.start + 1 : undefined,
    done: /x/i.test(mark ?? ""),
  };
}
