import { UserError } from "../../support/errors.ts";
import { oneLine } from "../../support/text.ts";
import { bullets, headingText } from "../markdown.ts";
import { fieldsOf } from "./fields.ts";
import { readFrontMatter, withField } from "./front-matter.ts";
import { type Block, keyOf, type ListItem, outlineOf, type Section, withPlainSpaces } from "./outline.ts";
import { type PlanKind, planFile } from "./places.ts";
import { checklist, HEADINGS, hypothesisBlocks, type Part, type Plan, parsePlan, sectionsFor } from "./plan.ts";

export type Fields = readonly (readonly [key: string, value: string | null | undefined])[];

const STARTING_PARTS: Record<PlanKind, Part[]> = {
  plan: ["intent", "constraints", "planned", "questions", "tasks"],
  debug: ["symptoms", "hypotheses", "evidence", "rootCause", "fix", "prevention"],
};

/** A plan's text while it is changed. Edits only add text, tick a box or replace one word, so what people wrote stays. */
export class PlanDraft {
  constructor(
    readonly name: string,
    public text: string,
  ) {}

  static blank(
    name: string,
    kind: PlanKind,
    title: string,
    created: string | undefined,
    parts: Part[] = STARTING_PARTS[kind],
  ): PlanDraft {
    const frontMatter = `---\nkind: ${kind}\nstatus: open\n${created ? `created: ${created}\n` : ""}---`;
    return new PlanDraft(
      name,
      `${[frontMatter, heading(1, title), ...parts.map((part) => `## ${HEADINGS[part]}`)].join("\n\n")}\n`,
    );
  }

  get plan(): Plan {
    return parsePlan(this.name, this.text);
  }

  get sections(): Section[] {
    const { sections, isOpenEnded } = outlineOf(this.text, readFrontMatter(planFile(this.name), this.text).end);
    if (!isOpenEnded) return sections;
    throw new UserError(`${planFile(this.name)} has a code fence or comment that is never closed`, {
      hint: "close it, since it would swallow whatever is added",
    });
  }

  set(key: string, value: string): void {
    this.text = withField(planFile(this.name), this.text, key, value);
  }

  /** At the end of that section, which is made if there is none. */
  append(part: Part, markdown: string): void {
    if (markdown === "") return;
    const { sections } = this;
    const own = sectionsFor(sections, part).at(-1);
    if (own) {
      // An item goes with the others, above any subheading. In a grouped checklist it goes last, so no number changes.
      const isItem = markdown.startsWith("- ");
      const above = isItem && own.grouped.length === 0 ? own.parts[0] : undefined;
      const end = above ? this.text.slice(0, above.start).trimEnd().length : own.end;
      const last = own.grouped.at(-1) ?? own.items.at(-1);
      this.insert(end, (isItem && last?.end === end ? "\n" : "\n\n") + markdown);
      return;
    }
    const parts = Object.keys(HEADINGS) as Part[];
    const next = parts.slice(parts.indexOf(part) + 1).flatMap((later) => sectionsFor(sections, later))[0];
    this.addSection(HEADINGS[part], markdown, next);
  }

  /** At the end, or `before` another. */
  addSection(title: string, markdown: string, before?: Section): void {
    const end = this.text.slice(0, before?.start).trimEnd().length;
    this.insert(end, `\n\n${heading(2, title)}\n\n${markdown}`);
  }

  /** Those that are there already are passed over, so that a repeated call adds nothing. */
  addItems(part: Part, texts: readonly string[], withBox: boolean = false): void {
    const known = new Set(this.items(part).map(({ title }) => keyOf(title)));
    const fresh = texts.filter((text) => !known.has(keyOf(text)) && known.add(keyOf(text)));
    this.append(part, withBox ? bullets(fresh).replace(/^- /gm, "- [ ] ") : bullets(fresh));
  }

  addBlock(part: Part, title: string, fields: Fields): void {
    this.append(part, `${heading(3, title)}\n\n${fieldLines(fields)}`.trimEnd());
  }

  /** `question` is as the parsed plan gives it. */
  tickPlanned(question: string): void {
    const at = this.items("planned").findIndex(({ title }) => keyOf(title) === keyOf(question));
    this.tick("planned", at);
  }

  /** `at` counts from 0, since two items may have the same words. */
  tick(part: Part, at: number, fields: Fields = []): void {
    const item = this.items(part)[at];
    if (!item) return;
    this.addFields(item, fields);
    if (item.box === undefined)
      this.insert(item.start + (/^\S+\s+/.exec(this.text.slice(item.start))?.[0].length ?? 0), "[x] ");
    else if (!item.done) this.insert(item.box, "x", this.text[item.box] === " " ? 1 : 0);
  }

  /** `at` counts from 0. A status replaces the word that stood for it. */
  updateHypothesis(at: number, status: string | undefined, fields: Fields): void {
    const block = hypothesisBlocks(this.sections)[at];
    if (!block) return;
    const field = fieldsOf(this.text, block).findLast(({ key }) => key === "status");
    const word = field && /^([*_`]*)(untested|confirmed|disproved|inconclusive)\b/i.exec(this.text.slice(field.at));
    this.addFields(block, [["Status", word ? undefined : status], ...fields]);
    if (field && word && status) this.insert(field.at + (word[1]?.length ?? 0), status, word[2]?.length);
  }

  private items(part: Part): ListItem[] {
    return checklist(this.sections, part);
  }

  private addFields(block: Block, fields: Fields): void {
    const lines = fieldLines(fields);
    if (lines === "") return;
    const own = withPlainSpaces(this.text.slice(block.start, block.end));
    const column = block.start - this.text.lastIndexOf("\n", block.start - 1) - 1;
    const marker = /^(?:[-*+]|\d+[.)]) +/.exec(own)?.[0];
    const indent = " ".repeat(marker ? column + marker.length : 0);
    const followsItem = marker !== undefined || /\n[-*+] .*$/.test(own);
    this.insert(block.end, (followsItem ? "\n" : "\n\n") + lines.replace(/^/gm, indent));
  }

  private insert(at: number, text: string, replacing: number = 0): void {
    this.text = this.text.slice(0, at) + text + this.text.slice(at + replacing);
    if (!this.text.endsWith("\n")) this.text += "\n";
  }
}

function heading(depth: number, title: string): string {
  return `${"#".repeat(depth)} ${headingText(oneLine(title))}`;
}

function fieldLines(fields: Fields): string {
  return bullets(fields.flatMap(([key, value]) => (value ? `${key}: ${value}` : [])));
}
