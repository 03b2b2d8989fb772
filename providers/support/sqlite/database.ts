// Node 20 has no SQLite, and the libraries that need no compiling either ignore the write-ahead log
// or load the whole file. This reads just the rows that are asked for.
import { type Pages, withPages } from "./pages.ts";
import { type Cell, type Value, walk } from "./trees.ts";

export type Row = Record<string, Value | undefined>;

interface Table {
  root: number;
  columns: string[];
  /** The root page of an index, by its first column. */
  indexes: Map<string, number>;
}

const CONSTRAINT = /^(?:constraint|primary|unique|foreign|check)\b/i;
const EVERY = (): number => 0;

export function withDatabase<T>(file: string, use: (database: Database) => T): T {
  return withPages(file, (pages) => use(new Database(pages)));
}

export class Database {
  private readonly schema: Value[][];
  private readonly tables = new Map<string, Table | undefined>();

  constructor(private readonly pages: Pages) {
    this.schema = pages.usable > 0 ? [...walk(pages, 1, EVERY)].map((cell) => cell.values()) : [];
  }

  /** A table that does not exist has no rows. */
  all(name: string): Row[] {
    const table = this.table(name);
    return table ? Array.from(walk(this.pages, table.root, EVERY), (cell) => rowOf(table, cell)) : [];
  }

  /** The rows whose `column` holds this text. */
  *where(name: string, column: string, value: string): Generator<Row> {
    for (const { row } of this.range(name, column, value, value)) yield row();
  }

  /** The rows whose text in `column` lies between two ASCII bounds, each read only when asked for. */
  *range(
    name: string,
    column: string,
    from: string,
    to: string,
  ): Generator<{ key: string; rowid: number; row(): Row }> {
    const table = this.table(name);
    if (!table) return;
    const placeOf = (key: Value | undefined): number =>
      typeof key !== "string" ? (Buffer.isBuffer(key) ? 1 : -1) : key < from ? -1 : key > to ? 1 : 0;
    const index = table.indexes.get(column);
    const at = index ? 0 : table.columns.indexOf(column);
    for (const cell of walk(
      this.pages,
      index ?? table.root,
      index ? (entry): number => placeOf(entry.values()[0]) : EVERY,
    )) {
      const key = cell.values()[at];
      const rowid = index ? Number(cell.values().at(-1)) : cell.rowid;
      if (placeOf(key) === 0) yield { key: String(key), rowid, row: (): Row => this.byRowid(table, rowid) };
    }
  }

  private byRowid(table: Table, rowid: number): Row {
    const [cell] = walk(this.pages, table.root, (candidate) => candidate.rowid - rowid);
    return cell ? rowOf(table, cell) : {};
  }

  private table(name: string): Table | undefined {
    if (!this.tables.has(name)) this.tables.set(name, describe(this.schema.filter(([, , owner]) => owner === name)));
    return this.tables.get(name);
  }
}

function rowOf({ columns }: Table, cell: Cell): Row {
  const values = cell.values();
  const row: Row = {};
  for (let at = 0; at < columns.length; at++) row[columns[at] ?? ""] = values[at];
  return row;
}

/** From the schema's rows for one table: type, name, table, root page and SQL. */
function describe(rows: Value[][]): Table | undefined {
  const [, name, , root, sql] = rows.find(([type]) => type === "table") ?? [];
  if (typeof sql !== "string") return undefined;
  if (/\)\s*(?:strict\s*,\s*)?without\s+rowid/i.test(sql))
    throw new Error(`the table ${name} has a form that is not supported`);
  const parts = listIn(sql);
  const columns = parts.filter((part) => !CONSTRAINT.test(part));
  // SQLite makes an index for each key and unique column, numbered in this order.
  const keyed = parts.filter(
    (part) => /\b(?:primary\s+key|unique)\b/i.test(part) && !/^\S+\s+integer\s+primary/i.test(part),
  );
  const indexes = new Map<string, number>();
  for (const [type, indexName, , page, definition] of rows) {
    const implied = keyed[Number(/_(\d+)$/.exec(String(indexName))?.[1]) - 1] ?? "";
    const source = typeof definition === "string" ? definition : implied;
    const [first = ""] = typeof definition === "string" || CONSTRAINT.test(implied) ? listIn(source) : [implied];
    const isPlain = !/\)\s*where\b/i.test(source) && !/\b(?:collate|desc)\b/i.test(first);
    if (type === "index" && isPlain) indexes.set(nameOf(first), Number(page));
  }
  return { root: Number(root), columns: columns.map(nameOf), indexes };
}

/** The items between the first pair of brackets. */
function listIn(sql: string): string[] {
  const items = [""];
  let depth = 0;
  for (const [token] of sql.matchAll(/'[^']*'|"[^"]*"|`[^`]*`|--.*|[\s\S]/g)) {
    if (token === ")" && --depth === 0) break;
    if (token === "," && depth === 1) items.push("");
    else if (depth > 0 && !token.startsWith("--")) items[items.length - 1] += token;
    if (token === "(") depth++;
  }
  return items.map((item) => item.trim());
}

function nameOf(definition: string): string {
  return /\w+/.exec(definition)?.[0] ?? "";
}
