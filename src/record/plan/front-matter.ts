import { UserError } from "../../support/errors.ts";
import { YamlValue } from "../../support/yaml.ts";

const FRONT_MATTER = /^(\s*---[ \t]*(\S*)[ \t]*\n)(.*?)^---[ \t]*(?:\n|$(?!\n))/ms;

export interface FrontMatter {
  fields: Map<string, YamlValue>;
  /** Where its YAML starts, and where the Markdown does. Both are 0 without front matter. */
  start: number;
  end: number;
}

/** Only ever read as YAML: some tools run front matter that opens with `---js`. */
export function readFrontMatter(file: string, text: string): FrontMatter {
  if (!/^\s*---[ \t]*\w*[ \t]*\n/.test(text)) return { fields: new Map(), start: 0, end: 0 };
  const match = FRONT_MATTER.exec(text);
  if (match?.index !== 0)
    throw new UserError(`${file}:1: the front matter is never closed`, { hint: "end it with a line '---'" });
  const [whole, opening = "", language = "", yaml = ""] = match;
  if (!/^(?:ya?ml)?$/.test(language))
    throw new UserError(`${file}:1: the front matter is in '${language}'`, {
      hint: "only YAML is read; open it with a bare '---'",
    });
  const fields = YamlValue.parse(file, yaml, opening.split("\n").length - 1).fields();
  return { fields, start: opening.length, end: whole.length };
}

/** Sets one key to a plain word or date. Other keys, comments and their order stay. */
export function withField(file: string, text: string, key: string, value: string): string {
  const { fields, start, end } = readFrontMatter(file, text);
  if (end === 0) return `---\n${key}: ${value}\n---\n\n${text}`;
  const field = fields.get(key);
  const [from, to] = field?.span ?? [];
  const closing = text.lastIndexOf("---", end - 1);
  const changed =
    from === undefined || to === undefined
      ? `${text.slice(0, closing)}${key}: ${value}\n${text.slice(closing)}`
      : text.slice(0, start + from) + (field?.isEmpty && from === to ? ` ${value} ` : value) + text.slice(start + to);
  try {
    if (readFrontMatter(file, changed).fields.get(key)?.text() === value) return changed;
  } catch {
    // Said below, about the file as the user has it.
  }
  throw new UserError(`${file}:1: cannot set '${key}' in this front matter`, {
    hint: "write it with one 'key: value' to a line",
  });
}
