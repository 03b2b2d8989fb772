import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { lineHash } from "../../src/record/anchors.ts";
import { hasLongName, recordFile, sourceOf } from "../../src/record/paths.ts";
import { projectRoot, Sandbox } from "../support/sandbox.ts";
import { expectValid, isValid } from "../support/schemas.ts";

const examples = join(projectRoot, "spec/examples");
const json = (file: string) => JSON.parse(readFileSync(join(examples, file), "utf8"));

describe("the conformance examples", () => {
  test.for(readdirSync(join(examples, "records")).filter((name) => name.endsWith(".md")))("%s", (name) => {
    const box = Sandbox.create();
    box.write("auth.py", "");
    box.write(".why/auth.py.md", readFileSync(join(examples, "records", name)));
    const { entries, damage } = expectValid("show", box.whyJson("show", "auth.py"));
    const expected = json(`records/${name.replace(/md$/, "json")}`);
    expect(entries).toEqual(expected.entries.map((entry) => ({ id: expect.any(String), path: "auth.py", ...entry })));
    expect(damage.map(({ line }) => line)).toEqual(expected.damagedLines);
  });

  test("paths", () => {
    for (const { source, record } of json("paths.json")) {
      expect(recordFile(source)).toBe(record);
      if (!hasLongName(source)) expect([sourceOf(record), sourceOf(`${record}.d/x.md`)]).toEqual([source, source]);
    }
  });

  test("line hashes", () => {
    for (const { line, hash } of json("line-hashes.json")) expect(lineHash(line)).toBe(hash);
  });

  test("the RFC's own entry is the complete example", () => {
    const rfc = readFileSync(join(projectRoot, "RFC-GIT-WHY.md"), "utf8");
    expect(rfc).toContain(readFileSync(join(examples, "records/complete.md"), "utf8"));
  });

  test("the schema refuses what the RFC forbids", () => {
    const least = { session: "s", date: "2026-01-01T00:00:00Z", tool: "codex" };
    expect(isValid("attributes", least)).toBe(true);
    for (const fault of [{ tool: undefined }, { mode: "manual" }, { lines: "3:abc" }, { commit: "abc123" }]) {
      expect(isValid("attributes", { ...least, ...fault })).toBe(false);
    }
  });
});
