import { type Document, isAlias, isMap, isNode, isScalar, isSeq, LineCounter, parseDocument } from "yaml";
import { UserError } from "./errors.ts";

interface Source {
  file: string;
  document: Document;
  lineAt(offset: number): number;
}

/** A place in a YAML file that people edit. Every complaint about it names its line. */
export class YamlValue {
  private constructor(
    private readonly source: Source,
    private readonly node: unknown,
    private readonly name: string,
    private readonly offset: number,
  ) {}

  /** Every scalar is text, so that `run: true` and `fix: no` mean what they say. `linesAbove` the text are counted in. */
  static parse(file: string, text: string, linesAbove: number = 0): YamlValue {
    const lineCounter = new LineCounter();
    const document = parseDocument(text, { lineCounter, schema: "failsafe", prettyErrors: false });
    const source = {
      file,
      document,
      lineAt: (offset: number): number => lineCounter.linePos(offset).line + linesAbove,
    };
    const [fault] = [...document.errors, ...document.warnings];
    if (!fault) return new YamlValue(source, document.contents, "the file", 0);
    throw new UserError(`${file}:${source.lineAt(fault.pos[0])}: ${fault.message}`, {
      hint: "it is YAML: indent with spaces, and put single quotes around patterns and text that holds ': '",
    });
  }

  refuse(problem: string, hint?: string): never {
    throw new UserError(`${this.source.file}:${this.source.lineAt(this.offset)}: ${problem}`, { hint });
  }

  /** An empty value has none. With `known`, any other key is refused, since a misspelt one would do nothing. */
  fields(known?: readonly string[]): Map<string, YamlValue> {
    if (this.isEmpty) return new Map();
    if (!isMap(this.node)) this.refuse(`${this.name} must hold 'key: value' lines`);
    return new Map(
      this.node.items.map(({ key, value }) => {
        const name = this.child(key, "a key", key).text();
        const field = this.child(value, `'${name}'`, key);
        if (known && !known.includes(name)) field.refuse(`unknown key '${name}'`, `use one of: ${known.join(", ")}`);
        return [name, field];
      }),
    );
  }

  /** Where it stands in the text. */
  get span(): [start: number, end: number] | undefined {
    const range = isNode(this.node) ? this.node.range : undefined;
    return range ? [range[0], range[1]] : undefined;
  }

  get isEmpty(): boolean {
    return this.node === null || (isScalar(this.node) && String(this.node.value ?? "").trim() === "");
  }

  text(): string {
    if (this.isEmpty) this.refuse(`${this.name} is empty`);
    if (!isScalar(this.node)) this.refuse(`${this.name} must be text`, "put single quotes around it");
    return this.legible(String(this.node.value).trim());
  }

  /** With the spaces at its ends, where they stand inside quotes. */
  exactText(): string {
    return isScalar(this.node) && this.node.type?.startsWith("QUOTE") && this.node.value
      ? this.legible(String(this.node.value))
      : this.text();
  }

  /** A single value counts as a list of one. */
  list(): YamlValue[] {
    if (!isSeq(this.node)) return [this];
    if (this.node.items.length === 0) this.refuse(`${this.name} is empty`);
    return this.node.items.map((item) => this.child(item, `an item of ${this.name}`, item));
  }

  texts(): string[] {
    return this.list().map((item) => item.text());
  }

  oneOf<Word extends string>(words: readonly Word[]): Word {
    const text = this.text();
    const word = words.find((known) => known === text.toLowerCase());
    return word ?? this.refuse(`bad value '${text}' for ${this.name}`, `use one of: ${words.join(", ")}`);
  }

  /** A legacy code page cannot be told from another, and a pattern that is misread never matches. */
  private legible(text: string): string {
    return text.includes("\uFFFD") ? this.refuse(`${this.name} is not valid UTF-8`, "save the file as UTF-8") : text;
  }

  private child(node: unknown, name: string, placed: unknown): YamlValue {
    const offset = (isNode(placed) ? placed.range?.[0] : undefined) ?? this.offset;
    const target = isAlias(node) ? node.resolve(this.source.document) : node;
    const child = new YamlValue(this.source, target, name, offset);
    return target === undefined ? child.refuse(`${name} starts with '*'`, "put single quotes around it") : child;
  }
}
