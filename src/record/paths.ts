export const RECORDS_DIR = ".why";
export const ATTRIBUTES_FILE = ".why/.gitattributes";
export const PRETTIER_FILE = ".why/.prettierrc";
export const CHECKS_FILE = ".why/checks.yml";
export const PLANS_DIR = ".why/_plans";
export const TRANSCRIPTS_DIR = ".why/_sessions";
export const FORGOTTEN_DIR = ".why/_forgotten";

// Case is ignored because some file systems ignore it.
const RESERVED_AT_TOP = /^(_sessions|_plans|_forgotten|config|checks\.yml|\.gitattributes)_*$/i;
const LOOKS_LIKE_RECORD = /\.md(\.d)?_*$/i;
/** Leaves room for the suffixes within the usual limit of 255 bytes. */
const LONGEST_NAME = 240;
const KEPT_OF_LONG_NAME = 48;

/** The file that holds a source file's entries in the files layout. */
export function recordFile(source: string): string {
  const segments = source.split("/");
  const name = segments.pop() ?? "";
  const folders = segments.map((folder, depth) => (collides(folder, depth) ? `${folder}_` : folder));
  return [RECORDS_DIR, ...folders, `${hasLongName(source) ? shorten(name) : name}.md`].join("/");
}

/** The folder that holds them in the fragments layout. */
export function fragmentFolder(source: string): string {
  return `${recordFile(source)}.d`;
}

export function fragmentFile(source: string, entry: { id: string; attributes: Record<string, string> }): string {
  const time = (entry.attributes.date ?? "").replace(/[^0-9TZ]/g, "");
  return `${fragmentFolder(source)}/${time}-${entry.id.replace(/[^\w-]/g, "")}.md`;
}

/** An empty file that marks an entry as removed on purpose, so that no merge or later capture revives it. */
export function forgottenFile(id: string): string {
  return `${FORGOTTEN_DIR}/${id.replace(/[^\w-]/g, "_")}`;
}

/** A name too long to take a suffix is shortened, and its entries carry the whole path as `path`. */
export function hasLongName(source: string): boolean {
  return Buffer.byteLength(source.slice(source.lastIndexOf("/") + 1)) > LONGEST_NAME;
}

/** The source path that a file of either layout is about, or `undefined` for any other file. */
export function sourceOf(record: string): string | undefined {
  const stem = /^\.why\/(.+?)\.md(?:\.d\/[^/]+\.md)?$/s.exec(record)?.[1];
  if (stem === undefined) return undefined;
  const segments = stem.split("/");
  const name = segments.pop();
  if (!name || segments.some((folder, depth) => collides(folder, depth) && !folder.endsWith("_"))) return undefined;
  return [...segments.map((folder, depth) => (collides(folder, depth) ? folder.slice(0, -1) : folder)), name].join("/");
}

export function isUnderRecords(path: string): boolean {
  return path === RECORDS_DIR || path.startsWith(`${RECORDS_DIR}/`);
}

function collides(folder: string, depth: number): boolean {
  return LOOKS_LIKE_RECORD.test(folder) || (depth === 0 && RESERVED_AT_TOP.test(folder));
}

function shorten(name: string): string {
  const digest = process.getBuiltinModule("node:crypto").createHash("sha256").update(name).digest("hex").slice(0, 12);
  return `${[...name].slice(0, KEPT_OF_LONG_NAME).join("")}-${digest}`;
}
