import { applyEdits, modify, type ParseError, parse } from "jsonc-parser";
import { type Fields, isFields } from "../../providers/support/json.ts";
import type { Repo } from "../git/repo.ts";
import { UserError } from "../support/errors.ts";
import { TextFile } from "./text-file.ts";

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
    if (errors.length > 0 || !isFields(settings) || !isFields(settings[parent] ?? {})) {
      const line = this.text.slice(0, errors[0]?.offset ?? 0).split("\n").length;
      throw new UserError(`${path}:${line}: not a valid settings file`, { hint: "mend it, then try again" });
    }
    this.settings = settings;
  }

  /** `keys` are below the parent. */
  set(keys: (string | number)[], value: unknown): void {
    this.file.write(edited(this.text, [this.parent, ...keys], value));
  }

  /** The parent goes too if that leaves it empty, and so does the file. */
  remove(keys: (string | number)[]): void {
    let text = edited(this.text, [this.parent, ...keys], undefined);
    if (text.replace(/\s/g, "").includes(`"${this.parent}":{}`)) text = edited(text, [this.parent], undefined);
    this.file.write(text.replace(/\s/g, "") === "{}" ? "" : text);
  }

  private get text(): string {
    return this.file.text.trim() ? this.file.text : "{}\n";
  }
}

/** A new key goes first and is taken from there, where no comment or comma of a neighbour is in the way. */
function edited(text: string, path: (string | number)[], value: unknown): string {
  const indent = /^[ \t]+(?=")/m.exec(text)?.[0] ?? "  ";
  const formattingOptions = { insertSpaces: !indent.includes("\t"), tabSize: indent.length };
  return applyEdits(text, modify(text, path, value, { formattingOptions, getInsertionIndex: () => 0 }));
}
