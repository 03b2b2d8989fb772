import { type Dirent, readdirSync, readFileSync, statSync } from "node:fs";
import { dirname, posix } from "node:path";
import { parseEnv } from "node:util";
import type { Repo } from "../../git/repo.ts";
import { listIndex } from "../../git/staging.ts";
import { decodeText, escapeRegExp } from "../../support/text.ts";
import { type SpanFinder, spansOf } from "./spans.ts";

const ENV_FILE = /^\.env(?:rc|\..+)?$|\.env$|^\.dev\.vars$/;
const NOT_OURS = /^(?:\.(?!devcontainer$)|node_modules$|vendor$|target$|dist$|build$|venv$)/;
const SEARCH_DEPTH = 2;
const MOST_FOLDERS = 500;
const LARGEST_BYTES = 1 << 20;
const SECRET_NAME = /pass|pwd|secret|token|key|credential|auth|salt|private|dsn|_(?:pw|pin)$/i;
const SETTING = /^[ \t]*(#[ \t]*)?(?:export )?(\w+)[ \t]*(?:=|: )(.*)$/gm;
/** What a setting holds when it is no secret: a word, a number or a local address. */
const ORDINARY = /^(?:[a-z]{1,14}|[\d.:]{1,15}|(?:https?:\/\/)?(?:localhost|127\.0\.0\.1|0\.0\.0\.0)[:\d/]*)$/i;

/** Finds the values of the work tree's `.env` files. A file that git tracks is public already. */
export async function envFileSpans(repo: Repo, near: readonly string[]): Promise<SpanFinder> {
  // A linked worktree has none of the ignored files of the main one.
  const roots = repo.gitDir === repo.commonDir ? [repo.root] : [repo.root, dirname(repo.commonDir)];
  const found = roots.flatMap((root) => envFilesIn(root, near).map((path) => ({ root, path })));
  const listed =
    found.length > 0
      ? await listIndex(
          repo,
          found.map(({ path }) => path),
        )
      : [];
  const tracked = new Set(listed.map(({ path }) => path));
  const files = found.filter(({ path }) => !tracked.has(path)).map(({ root, path }) => `${root}/${path}`);
  const values = [...new Set(files.flatMap(secretsIn))].sort((a, b) => b.length - a.length);
  if (values.length === 0) return () => [];
  const alone = (value: string): string => `(?<![A-Za-z\\d])${value}(?![A-Za-z\\d])`;
  const sources = values.map((value) => (value.length < 12 ? alone(escapeRegExp(value)) : escapeRegExp(value)));
  const pattern = new RegExp(sources.join("|"), "g");
  return (text) => spansOf(text, pattern);
}

function envFilesIn(root: string, near: readonly string[]): string[] {
  const folders = new Set(["."]);
  for (const path of near) for (let up = posix.dirname(path); !folders.has(up); up = posix.dirname(up)) folders.add(up);
  const files: string[] = [];
  // A set is walked in insertion order, so the folders added on the way are visited too.
  for (const folder of folders) {
    const prefix = folder === "." ? "" : `${folder}/`;
    const descends = prefix.split("/").length <= SEARCH_DEPTH;
    for (const item of itemsIn(`${root}/${folder}`)) {
      if (!item.isDirectory()) {
        if (item.name.includes(".env") || item.name[0] === ".") files.push(prefix + item.name);
      } else if (descends && folders.size < MOST_FOLDERS && !NOT_OURS.test(item.name)) folders.add(prefix + item.name);
    }
  }
  return files.filter((file) => ENV_FILE.test(posix.basename(file)) && !/\.(?:example|sample|template)$/.test(file));
}

function itemsIn(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
}

function secretsIn(file: string): string[] {
  return settingsIn(readText(file)).flatMap(([name, value = ""]) => {
    const password = /:\/\/[^\s/:@]*:(\S{4,})@/.exec(value)?.[1];
    const isSecret = SECRET_NAME.test(name)
      ? value.length >= 5 && !/^(?:false|\d{1,5})$/i.test(value)
      : value.length >= 8 && !ORDINARY.test(value);
    const lines = value.split("\n").filter((line) => line.length >= 20);
    return [...(isSecret ? [value, ...lines] : []), ...(password && !ORDINARY.test(password) ? [password] : [])];
  });
}

/** Programs disagree on comments and escapes, so every reading of a line counts. */
function settingsIn(text: string): [name: string, value?: string][] {
  const byLine = [...text.matchAll(SETTING)].flatMap(([, comment, name = "", written = ""]) => {
    const value = written
      .replace(/\s+#.*/, "")
      .trim()
      .replace(/^(["'])(.*)\1$/, "$2");
    const readings =
      comment && (!SECRET_NAME.test(name) || value.includes(" ")) ? [] : [value, value.replace(/\\(.)/g, "$1")];
    return readings.map((reading): [string, string] => [name, reading]);
  });
  return [...Object.entries(parseEnv(`${text}\n`)), ...byLine];
}

function readText(file: string): string {
  try {
    const stats = statSync(file);
    return stats.isFile() && stats.size <= LARGEST_BYTES ? decodeText(readFileSync(file)) : "";
  } catch {
    return "";
  }
}
