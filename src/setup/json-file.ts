import { findNodeAtLocation, type Node, type ParseError, parse, parseTree, visit } from "jsonc-parser";
import { type Fields, isFields } from "../../providers/support/json.ts";
import type { Repo } from "../git/repo.ts";
import { UserError } from "../support/errors.ts";
import { TextFile } from "../support/text-file.ts";

/** Another tool's settings, of which single keys are changed. Its comments and other keys stay. */
export class JsonFile {
  readonly settings: Fields;
  private readonly file: TextFile;

  /** `parent` is the key that must hold an object, if it is there. */
  constructor(
    repo: Repo,
    path: string,
    private readonly parent: string,
  ) {
    this.file = new TextFile(repo, path);
    const errors: ParseError[] = [];
    const settings: unknown = parse(this.text, errors, { allowTrailingComma: true });
    if (errors.length > 0 || !isFields(settings) || (parent in settings && !isFields(settings[parent]))) {
      const line = this.text.slice(0, errors[0]?.offset ?? 0).split("\n").length;
      throw new UserError(`${path}:${line}: not a valid settings file`, { hint: "mend it, then try again" });
    }
    this.settings = settings;
  }

  /** Adds a key below the parent. */
  add(key: string, value: unknown): void {
    const { text, parent } = this;
    this.file.write(
      parent in this.settings ? inserted(text, [parent], key, value) : inserted(text, [], parent, { [key]: value }),
    );
  }

  /** `keys` are below the parent, which goes too if that leaves it empty. So does the file. */
  remove(keys: (string | number)[]): void {
    let text = removed(this.text, [this.parent, ...keys]);
    if (text.replace(/\s/g, "").includes(`"${this.parent}":{}`)) text = removed(text, [this.parent]);
    this.file.write(text.replace(/\s/g, "") === "{}" ? "" : text);
  }

  private get text(): string {
    return this.file.text.trim() ? this.file.text : "{}\n";
  }
}

// jsonc-parser's own edits reformat the neighbours and drop their comments, so it only finds the places here.
function nodeAt(text: string, path: (string | number)[]): Node {
  const root = parseTree(text, [], { allowTrailingComma: true });
  const node = root && findNodeAtLocation(root, path);
  if (!node) throw new UserError(`'${path.join(".")}' is not where it was`);
  return node;
}

/** As the first key, where no comment or comma of a neighbour is in the way. */
function inserted(text: string, path: string[], key: string, value: unknown): string {
  const { offset, length, children = [] } = nodeAt(text, path);
  const step = /^[ \t]+(?=")/m.exec(text)?.[0] ?? "  ";
  const lines = `\n${JSON.stringify(key)}: ${JSON.stringify(value, null, step)}`.replaceAll(
    "\n",
    `\n${step.repeat(path.length + 1)}`,
  );
  const after = children.length > 0 ? "," : length === "{}".length ? `\n${step.repeat(path.length)}` : "";
  return text.slice(0, offset + 1) + lines + after + text.slice(offset + 1);
}

/** With one comma, and the white space before it unless that ends a comment. */
function removed(text: string, path: (string | number)[]): string {
  const value = nodeAt(text, path);
  const { offset, length } = value.parent?.type === "property" ? value.parent : value;
  const [before, end] = [text.slice(0, offset).trimEnd().length, offset + length];
  const siblings = (value.parent?.type === "property" ? value.parent.parent : value.parent) ?? value;
  const commas: number[] = [];
  let start = before;
  const covers = (node: Node, at: number): boolean => at >= node.offset && at < node.offset + node.length;
  visit(
    text,
    {
      onSeparator(mark, at): void {
        if (mark === "," && covers(siblings, at) && !siblings.children?.some((child) => covers(child, at)))
          commas.push(at);
      },
      onComment(at, size): void {
        if (at < offset && at + size >= before && text.startsWith("//", at)) start = offset;
      },
    },
    { allowTrailingComma: true },
  );
  const comma = commas.find((at) => at >= end) ?? commas.at(-1) ?? -1;
  const without = (from: number, to: number): string =>
    comma >= from && comma < to ? text.slice(from, comma) + text.slice(comma + 1, to) : text.slice(from, to);
  return without(0, start) + without(end, text.length);
}
