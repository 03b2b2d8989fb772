import type { Remark, Session, Turn } from "../../../providers/session.ts";
import type { Redact } from "../redact/redactor.ts";
import { commitMessageOf, isCommitCommand } from "./commit-message.ts";
import { type ProseSentence, typedIn, writtenIn } from "./prose.ts";
import { namesOf, type Terms, termsOf, termsOfProse } from "./terms.ts";

export interface Sentence extends ProseSentence {
  role: Remark["role"] | "prompt" | "commit";
  /** The sentence before it in the same message. */
  previous?: Sentence;
  terms: Terms;
  /** Those of its heading and its lead. */
  termsAbove: Terms;
}

/** What keeps a session's words out of the records. */
export interface Privacy {
  redact: Redact;
  /** When false, the person's words are left out, and so is any sentence that repeats them. */
  keepsPrompts: boolean;
  /** Earlier turns may be those of a commit made with GIT_WHY_SKIP. */
  withheldBefore: number;
}

/** A person's words count as repeated when this many stand in a row. */
const ECHO_WORDS = 5;
const SHORTEST_ECHO = 3;
const ECHO_LENGTHS = [SHORTEST_ECHO, 4, ECHO_WORDS];
const HYPHEN_WRAP = /\n(?<=\w\w-\n) *(?!(?:and|or|to|\d+\.) )(?=(\w\S{0,400}))/g;
const LONGEST_MESSAGE = 30_000;
const SAME_SHARE = 0.8;

/** A session's words as sentences. It is the only way from a session to a record, and it redacts first. */
export class Dialogue {
  readonly editedFiles = new Set<string>();
  private readonly parsed = new Map<object, Sentence[]>();
  private readonly repeats = new Map<string, boolean>();
  private echoes: Set<string> | undefined;

  readonly redact: Redact;

  constructor(
    readonly session: Session,
    private readonly privacy: Privacy,
    /** That of the commit being made. */
    private readonly subject?: string,
  ) {
    this.redact = privacy.redact;
    for (const step of session.turns.flatMap(({ steps }) => steps)) {
      if (step.kind === "edit") for (const name of namesOf(step.path)) this.editedFiles.add(name);
    }
  }

  /** Even when prompts are not kept, they show what a turn answers; `mayStore` says what may be written. */
  prompt(turn: Turn): Sentence[] {
    return this.sentences(turn, "prompt", () => turn.prompt);
  }

  /** The sentences of one step: a remark, or the message of a `git commit`. */
  said(turn: Turn, at: number): Sentence[] {
    const step = turn.steps[at];
    if (step?.kind === "remark" && step.role === "plan" && cameFromPerson(step, at) && !this.privacy.keepsPrompts)
      return [];
    if (step?.kind === "remark") return this.sentences(step, step.role, () => step.text).filter(this.mayStore);
    if (!step || !isCommitCommand(step)) return [];
    return this.sentences(step, "commit", () => commitMessageOf(step, this.subject)).filter(this.mayStore);
  }

  /** The turns before this one, nearest first. */
  before(turn: Turn, count: number): Turn[] {
    const { turns } = this.session;
    const at = turns.indexOf(turn);
    const from = Math.max(0, at - count);
    return turns
      .slice(from, at)
      .filter((one, order) => this.mayLookAt(one) && !isSentAgain(one, turns[from + order + 1]))
      .reverse();
  }

  /** For a turn that wrote nothing of this commit. */
  readonly mayLookAt = ({ time }: Turn): boolean => time >= this.privacy.withheldBefore;

  readonly mayStore = ({ role, text, lead = "" }: Pick<Sentence, "role" | "text"> & { lead?: string }): boolean => {
    if (this.privacy.keepsPrompts) return true;
    if (isPersons({ role })) return false;
    // A list item may be quoted with the line that brings it in.
    return !this.repeatsPerson(text) && !this.repeatsPerson(lead);
  };

  private repeatsPerson(text: string): boolean {
    const known = this.repeats.get(text);
    if (known !== undefined) return known;
    this.echoes ??= this.personsPhrases();
    const words = plainWords(text);
    const repeats = ECHO_LENGTHS.some((length) => phrases(words, length).some((phrase) => this.echoes?.has(phrase)));
    this.repeats.set(text, repeats);
    return repeats;
  }

  /** Whether the words read so far spell it with its capital in the middle of a sentence, as they would a name. */
  isName(word: string): boolean {
    const within = new RegExp(`(?<=[a-z,] )(?:${word}|${word.toLowerCase()})(?![\\w/(-]|\\.\\w)`, "g");
    let lead = 0;
    for (const { text, role, isHeading } of [...this.parsed.values()].flat()) {
      // Headings capitalise any word, and people in a hurry none.
      for (const found of isHeading ? [] : (text.match(within) ?? []))
        lead += found === word ? 2 : role === "prompt" ? 0 : -1;
    }
    return lead > 0;
  }

  private sentences(owner: object, role: Sentence["role"], read: () => string): Sentence[] {
    const known = this.parsed.get(owner);
    if (known) return known;
    const sentences: Sentence[] = [];
    const message = abridge(this.redact(this.withoutHyphenWraps(read())));
    let lastLead = "";
    // Markdown's marks and line breaks can hide a secret until they are taken off.
    const safe = (words: string): string => {
      const bare = words.replaceAll("**", "");
      const redacted = message.includes(bare) ? bare : this.redact(bare);
      return redacted !== bare || bare === words ? redacted : this.redact(words);
    };
    for (const sentence of (isPersons({ role }) ? typedIn : writtenIn)(message)) {
      const previous = sentences.at(-1);
      const isSibling = previous?.heading === sentence.heading && lastLead === sentence.lead;
      const [text, lead] = [safe(sentence.text), isSibling ? previous.lead : safe(sentence.lead)];
      const termsAbove = isSibling ? previous.termsAbove : termsOf(`${sentence.heading} ${lead}`);
      sentences.push({ ...sentence, text, lead, role, previous, terms: termsOfProse(text), termsAbove });
      lastLead = sentence.lead;
    }
    this.parsed.set(owner, sentences);
    return sentences;
  }

  /** Half a secret is not known for one. A word that is one by itself stays apart, where it is found. */
  private withoutHyphenWraps(text: string): string {
    if (!text.includes("-\n")) return text;
    return text.replace(HYPHEN_WRAP, (gap, rest: string) => (this.redact(rest) === rest ? "" : gap));
  }

  private personsPhrases(): Set<string> {
    const texts = this.session.turns.flatMap(({ prompt, steps }) => [
      prompt,
      ...steps.flatMap((step, at) => (step.kind === "remark" && cameFromPerson(step, at) ? [step.text] : [])),
    ]);
    const sentences = texts
      .flatMap((text) => this.redact(this.withoutHyphenWraps(abridge(text))).split(/[.!?]\s|\n\n/))
      .map(plainWords);
    return new Set(
      sentences.flatMap((words) => phrases(words, Math.max(SHORTEST_ECHO, Math.min(ECHO_WORDS, words.length)))),
    );
  }
}

/** A prompt that got no answer is often sent again with another ending. */
function isSentAgain({ prompt, steps }: Turn, next: Turn | undefined): boolean {
  if (steps.length > 0 || !next) return false;
  const shorter = Math.min(prompt.length, next.prompt.length);
  return shorter > 0 && next.prompt.startsWith(prompt.slice(0, Math.ceil(shorter * SAME_SHARE)));
}

/** A plan that comes with the prompt is their own, or from a session whose prompts are not at hand. */
export function cameFromPerson({ role }: Remark, at: number): boolean {
  return role === "feedback" || (role === "plan" && at === 0);
}

/** People put their request before or after a long paste, so both ends are kept. */
function abridge(text: string): string {
  if (text.length <= LONGEST_MESSAGE) return text;
  const headEnd = Math.max(text.lastIndexOf("\n", LONGEST_MESSAGE * 0.8), 0) || LONGEST_MESSAGE * 0.8;
  const tailStart = text.indexOf("\n", text.length - LONGEST_MESSAGE * 0.2);
  const dropped = text.slice(headEnd, tailStart < 0 ? undefined : tailStart);
  const fenceChanges = (dropped.match(/^[ \t]*```/gm)?.length ?? 0) % 2 === 1;
  return `${text.slice(0, headEnd)}\n${fenceChanges ? "```" : "---"}${tailStart < 0 ? "" : text.slice(tailStart)}`;
}

function plainWords(text: string): string[] {
  return text.toLowerCase().match(/[\u3040-\u9fff]|[\w\u00c0-\u1fff\uac00-\ud7ff]+/g) ?? [];
}

function phrases(words: string[], length: number): string[] {
  return words.slice(length - 1).map((_, at) => words.slice(at, at + length).join(" "));
}

export function isPersons({ role }: Pick<Sentence, "role">): boolean {
  return role === "prompt" || role === "feedback";
}
