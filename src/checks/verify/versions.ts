import type { ChangedFile } from "../../git/diff.ts";
import { readObjects } from "../../git/objects.ts";
import type { Repo } from "../../git/repo.ts";
import { plainText } from "../../record/markdown.ts";
import { type Damage, type PlacedEntry, parseRecord } from "../../record/parse.ts";
import { sourceOf } from "../../record/paths.ts";
import { contentId } from "../../record/render.ts";
import { decodeText } from "../../support/text.ts";

/** One copy of an entry. */
export interface Version {
  id: string;
  /** The same while its words and attributes are, whatever a formatter or an editor does to the file. */
  print: string;
  attributes: Record<string, string>;
  source: string;
  file: string;
  line: number;
}

/** The record files on one side of a change. */
export interface Side {
  versions: Version[];
  damage: (Damage & { file: string })[];
}

export const NO_RECORDS: Side = { versions: [], damage: [] };

export function isRecordChange({ path, oldPath = path }: ChangedFile): boolean {
  return sourceOf(path) !== undefined || sourceOf(oldPath) !== undefined;
}

/** Both sides of each change. A blob is parsed once, as one commit's new version is the next one's old. */
export async function readSides(
  repo: Repo,
  changes: readonly ChangedFile[][],
): Promise<{ before: Side; after: Side }[]> {
  const all = changes.map((files) => files.filter(isRecordChange));
  const ids = [...new Set(all.flat().flatMap(({ oldId, newId }) => [oldId ?? [], newId ?? []].flat()))];
  const blobs = new Map((await readObjects(repo, ids)).map((blob) => [blob?.id, blob?.content]));
  const [parsed, prints] = [new Map<string, Side>(), new Map<string, string>()];
  const sideOf = (files: [file: string, id: string | undefined][]): Side => {
    const each = files.map(([file, id]) => {
      const side = parsed.get(`${id} ${file}`) ?? parseSide(file, id ? blobs.get(id) : undefined, prints);
      parsed.set(`${id} ${file}`, side);
      return side;
    });
    return { versions: each.flatMap(({ versions }) => versions), damage: each.flatMap(({ damage }) => damage) };
  };
  return all.map((files) => ({
    before: sideOf(files.map(({ path, oldPath = path, oldId }) => [oldPath, oldId])),
    after: sideOf(files.map(({ path, newId, regular }) => [path, regular ? newId : undefined])),
  }));
}

function parseSide(file: string, content: Buffer | undefined, prints: Map<string, string>): Side {
  const source = sourceOf(file);
  if (!content || source === undefined) return NO_RECORDS;
  const { entries, damage } = parseRecord(decodeText(content));
  return {
    versions: entries.map((entry) => ({
      id: entry.id,
      print: printOf(entry, prints),
      attributes: entry.attributes,
      source,
      file,
      line: entry.line,
    })),
    damage: damage.map((fault) => ({ ...fault, file })),
  };
}

function printOf({ source }: PlacedEntry, known: Map<string, string>): string {
  const print =
    known.get(source) ??
    contentId(
      plainText(source)
        .replace(/^[>\s]*[-+*] |^[> ]+/gm, "")
        .replace(/[\s\\*_]+/g, ""),
    );
  known.set(source, print);
  return print;
}
