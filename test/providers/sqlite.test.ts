import { copyFileSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { withDatabase } from "../../providers/support/sqlite/database.ts";
import { scratchFolder } from "../support/sandbox.ts";
import { hasSqlite, openDatabase } from "../support/sqlite.ts";

const TABLE =
  "create table `item` (`id` text PRIMARY KEY, owner text default 'a,b', n, body, CONSTRAINT c CHECK (n is null or 1))";
const rowsOf = (file: string) => withDatabase(file, (database) => [...database.all("item")]);

describe.skipIf(!hasSqlite)("the SQLite reader", () => {
  test.for([512, 4096, 65536])(
    "gives what SQLite stored, from the log and after a checkpoint, with pages of %i bytes",
    async (size) => {
      const row = fc.record({
        owner: fc.constantFrom("a", "b", "c", "größe"),
        n: fc.oneof(fc.maxSafeInteger(), fc.integer({ min: -300, max: 300 }), fc.constantFrom(null, 1.5)),
        body: fc
          .tuple(fc.string({ unit: "grapheme", maxLength: 4 }), fc.constantFrom(0, 1, 40, 300, 9000))
          .map(([text, times]) => text.repeat(times)),
      });
      const rows = fc
        .sample(row, { seed: size, numRuns: 400 })
        .map((it, at) => ({ id: `${"k".repeat((at % 4) * 70)}${at}`, ...it }));
      const file = join(scratchFolder(), "a.db");
      const database = openDatabase(file);
      const insert = ({ id, owner, n, body }) => ["insert into item values (?, ?, ?, ?)", id, owner, n, body];
      await database.run(
        [`pragma page_size = ${size}`],
        ["pragma journal_mode = wal"],
        ["pragma synchronous = off"],
        [TABLE],
        ["create index by_owner on item (owner, n)"],
      );
      await database.run(["begin"], ...rows.slice(0, 300).map(insert), ["commit"], ["pragma wal_checkpoint(restart)"]);
      await database.run(...rows.slice(300).map(insert), ["delete from item where owner = 'c'"]);
      const kept = rows.filter(({ owner }) => owner !== "c");
      const check = () => {
        expect(rowsOf(file)).toEqual(kept);
        withDatabase(file, (read) => {
          expect(new Set(read.where("item", "owner", "b"))).toEqual(new Set(kept.filter(({ owner }) => owner === "b")));
          for (const it of rows.slice(280, 320))
            expect([...read.where("item", "id", it.id)]).toEqual(kept.includes(it) ? [it] : []);
          expect([...read.where("item", "body", "no index, no match"), ...read.all("absent")]).toEqual([]);
        });
      };
      check();
      await database.close();
      check();
    },
  );

  test("sees only what is committed, changes nothing, and is not stopped by a writer's lock", async () => {
    const folder = scratchFolder();
    const database = openDatabase(join(folder, "a.db"));
    await database.run(
      ["pragma journal_mode = wal"],
      ["pragma cache_size = 1"],
      [TABLE],
      ["insert into item (id) values ('kept')"],
    );
    await database.run(["begin exclusive"], ["insert into item (id, body) values ('open', ?)", "x".repeat(500_000)]);
    const state = () => readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), "latin1")]);
    const before = state();
    expect(rowsOf(join(folder, "a.db"))).toMatchObject([{ id: "kept" }]);
    expect(state()).toEqual(before);
    await database.run(["commit"]);
    expect(rowsOf(join(folder, "a.db"))).toHaveLength(2);

    // A commit whose last frame is only half on disk has not happened.
    copyFileSync(join(folder, "a.db"), join(folder, "torn.db"));
    const log = readFileSync(join(folder, "a.db-wal"));
    writeFileSync(join(folder, "torn.db-wal"), log.fill(7, log.length - 100));
    expect(rowsOf(join(folder, "torn.db"))).toMatchObject([{ id: "kept" }]);
  });

  test("a damaged file gives an error or rows, never a hang", async () => {
    const file = join(scratchFolder(), "a.db");
    const database = openDatabase(file);
    const inserts = Array.from({ length: 60 }, (_, at) => [
      "insert into item (id, body) values (?, ?)",
      `${at}`,
      "x".repeat(at * 20),
    ]);
    await database.run(["pragma page_size = 512"], [TABLE], ["begin"], ...inserts, ["commit"]);
    await database.close();
    const whole = readFileSync(file);
    const outcomes = fc
      .sample(fc.tuple(fc.nat(whole.length / 512 - 1), fc.nat(15), fc.nat(255)), { seed: 1, numRuns: 300 })
      .map(([page, at, byte]) => {
        writeFileSync(file, Buffer.from(whole).fill(byte, page * 512 + at, page * 512 + at + 1));
        try {
          return typeof rowsOf(file);
        } catch {
          return "error";
        }
      });
    expect(new Set(outcomes)).toEqual(new Set(["object", "error"]));
    writeFileSync(file, "plain text".repeat(20));
    expect(() => rowsOf(file)).toThrow("not an SQLite database");
  });
});
