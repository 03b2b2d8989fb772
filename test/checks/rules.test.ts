import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { debugStatementsIn } from "../../src/checks/builtin/debug.ts";
import { parseChecksFile } from "../../src/checks/checks-file.ts";
import { importsOf } from "../../src/checks/rules/imports.ts";
import { isUserError } from "../../src/support/errors.ts";
import { CART } from "../support/shop.ts";
import { AGENT, checked, findings, governed, rule, stage, tryCommit } from "./support.ts";

const TOKEN = ["ghp", "A1b2C3d4E5f6G7h8I9j0K1l2M3n4O5p6Q7r8"].join("_");
const fileOf = (path, text) => ({ path, lines: text.split("\n"), added: [...text.split("\n").keys()] });
const asCi = (box, ...args) => findings(box, "--as", "ci", ...args);

describe("rules", () => {
  test("a failure gives file, line, rule, reason and fix, and the repaired commit passes", () => {
    const { box } = governed(`  no-raw-sql:
    forbid: 'db\\.raw\\('
    paths: src/
    except: src/db/
    reason: Raw SQL skips the tenant filter.
    fix: Use db.query().`);
    const files = { "src/db/low.js": "db.raw(1)\n", "src/a b.js": "one\n  db.raw(sql);\n", "doc.md": "db.raw(\n" };
    expect(tryCommit(box, files, AGENT)).toEqual({
      made: false,
      stderr: `failed  no-raw-sql
  src/a b.js:2: db.raw(sql);
  reason: Raw SQL skips the tenant filter.
  fix: Use db.query().
git-why: commit rejected by .why/checks.yml, checking as an agent (claude-code): 1 failed\n`,
    });
    expect(box.why("check", "--github").stdout).toContain(
      "::error file=src/a b.js,line=2,title=git why%3A no-raw-sql::db.raw(sql);%0ARaw SQL skips the tenant filter.%0AUse db.query().\n",
    );
    expect(tryCommit(box, { "src/a b.js": "db.query(sql);\n" }, AGENT)).toEqual({ made: true, stderr: "" });
  });

  test("look at what is committed: not old lines, the work tree or other staged files", () => {
    const { box } = governed(rule("no-sum", "forbid: sum"));
    stage(box, { "src/cart.js": `${CART}// fine\n`, "src/other.js": "sum\n" });
    box.write("src/config.js", "sum\n");
    expect(findings(box)).toEqual(["no-sum src/other.js:1"]);
    expect(box.run("git", ["commit", "-qm", "Part", "src/cart.js"]).status).toBe(0);
    expect(box.run("git", ["commit", "-qam", "All"]).stderr).toMatch(/src\/config\.js:1.*src\/other\.js:1/s);
  });

  test("see through CRLF, UTF-16, a -diff attribute and a move, and a line can be excused", () => {
    const files = { ".gitattributes": "*.dat -diff\n", "old/moved.js": "one\nbad\n" };
    const { box } = governed(rule("no-bad", "forbid: '(?i)^bad$|worse', paths: src/"), { files });
    box.git("mv", "old/moved.js", "src/moved.js");
    stage(box, {
      "src/a.js": "\uFEFFBAD\r\nworse /* why:allow other */ /* why:allow no-bad*/\r\nworse // why:allow other\r\n",
      "src/b.dat": "bad\n",
      "src/c.js": Buffer.from("\uFEFFok\r\nbad\r\n", "utf16le"),
      "src/d.png": Buffer.from("\x89PNG\0\0\0\nbad\n", "latin1"),
    });
    expect(findings(box)).toEqual(
      ["a.js:1", "a.js:3", "b.dat:1", "c.js:2", "moved.js:2"].map((it) => `no-bad src/${it}`),
    );
  });

  test("a merge answers only for the lines that resolve it", () => {
    const { box } = governed(`${rule("no-bad", "forbid: bad")}\n${rule("names", "naming: '^[a-z.]+$'")}`);
    box.git("checkout", "-qb", "side");
    tryCommit(box, { "Theirs.js": "bad\n", "src/config.js": "bad\n" }, {}, ["-nm", "Side"]);
    box.git("checkout", "-q", "main");
    tryCommit(box, { "src/config.js": "ours\n" });
    box.run("git", ["merge", "side"]);
    stage(box, { "src/config.js": "bad\nours\nbad too\n" });
    expect(asCi(box)).toEqual(["no-bad src/config.js:3"]);
  });

  test("a merge keeps the companions that it brings along, and may be amended", () => {
    const { box } = governed(
      [
        rule("no-bad", "forbid: bad"),
        rule("changelog", "require-change: CHANGELOG.md, paths: src/"),
        "  conflicts: { builtin: conflicts }",
      ].join("\n"),
    );
    box.git("branch", "work");
    tryCommit(box, { "old.js": "bad\n", "src/config.js": "theirs\n", "CHANGELOG.md": "News\n" }, {}, ["-nm", "Main"]);
    box.git("checkout", "-q", "work");
    tryCommit(box, { "src/config.js": "ours\n" }, {}, ["-nm", "Work"]);
    box.run("git", ["merge", "main"]);
    const [passed, amend] = [{ made: true, stderr: "" }, ["--amend", "--no-edit"]];
    expect(tryCommit(box, { "src/config.js": "both\n" })).toEqual(passed);
    expect(tryCommit(box, { "src/config.js": "both, mended\n" }, {}, amend)).toEqual(passed);
    expect(tryCommit(box, { "src/config.js": "bad\n" }, {}, amend).stderr).toContain("src/config.js:1: bad");
  });

  test("naming, import boundaries and companions", () => {
    const { box } = governed(
      [
        rule("names", "naming: '^[a-z-]+\\.js$', paths: src/ui/"),
        rule("layers", "forbid-imports: [src/db/, lodash], paths: src/ui/"),
        rule(
          "tested",
          "require-file: ['test/**/{name}.test.js', '{dir}/{name}.spec.{ext}'], paths: src/ui/, except: '*.spec.js', new-files-only: true",
        ),
        rule("changelog", "require-change: /CHANGELOG.md, paths: src/config.js"),
      ].join("\n"),
      { files: { "src/ui/Old.js": "1\n", "test/deep/list.test.js": "1\n", "CHANGELOG.md": "\n" } },
    );
    stage(box, {
      "src/ui/Old.js": "2\n",
      "src/ui/[Id].js": 'import "../dbx/a.js";\nimport { a } from "../db/orders.js";\n',
      "src/ui/list.js": 'const _ = require("lodash/fp");\n',
      "src/config.js": "changed\n",
    });
    expect(asCi(box)).toEqual([
      "names src/ui/[Id].js",
      "layers src/ui/[Id].js:2",
      "layers src/ui/list.js:1",
      "tested src/ui/[Id].js",
      "changelog src/config.js",
    ]);
    expect(box.why("check", "tested").stdout).toContain("needs a file test/**/[Id].test.js or src/ui/[Id].spec.js");
    stage(box, { "test/[Id].test.js": "1\n", "CHANGELOG.md": "News\n" });
    expect(asCi(box, "tested", "changelog")).toEqual([]);
  });

  test("patterns mean what was typed: spaces in quotes count, and other tools' paths match", () => {
    const paths = ["./src/ui/", "src\\ui", "**/*.{js, ts}", "lib/, src/", "."];
    const { box } = governed(
      [
        ...paths.map((path, at) => rule(`p${at}`, `forbid: ' $', paths: '${path}'`)),
        rule("elsewhere", "forbid: ' $', paths: ['./ui/', '*.{py,rs}']"),
        rule("readme", "require-file: ./src/cart.js"),
      ].join("\n"),
    );
    stage(box, { "src/ui/a.ts": "fine\ntrailing \n" });
    expect(asCi(box)).toEqual(paths.map((_, at) => `p${at} src/ui/a.ts:2`));
  });

  test("an amend counts what its commit held already", () => {
    const { box } = governed(rule("changelog", "require-change: CHANGELOG.md, paths: src/"));
    expect(tryCommit(box, { "src/a.js": "1\n", "CHANGELOG.md": "News\n" }).made).toBe(true);
    expect(tryCommit(box, { "src/a.js": "2\n" }).made).toBe(false);
    expect(tryCommit(box, {}, {}, ["--amend", "--no-edit"]).made).toBe(true);
  });

  test("in CI the change is the branch, and having none is said", () => {
    const { box } = governed(rule("no-bad", "forbid: bad"));
    expect(box.why("check")).toMatchObject({
      stdout: expect.stringContaining("skipped no-bad"),
      stderr: expect.stringContaining("--range"),
    });
    box.git("checkout", "-qb", "work");
    tryCommit(box, { "a.js": "bad\n" }, {}, ["-nm", "Bad"]);
    tryCommit(box, { "b.js": "good\n" });
    expect(box.run("git", ["why", "check"], { env: { CI: "true" }, cwd: "src" })).toMatchObject({
      status: 1,
      stdout: expect.stringMatching(/a\.js:1.*main\.\.HEAD as CI/s),
    });
    expect(findings(box, "--range", "HEAD^!")).toEqual([]);
  });

  test("a runaway pattern is stopped and named", () => {
    const { box } = governed(rule("slow", "forbid: '(a+)+$'"));
    expect(tryCommit(box, { "a.txt": `${"a".repeat(60)}!\n` }).stderr).toMatch(/failed {2}slow: .*takes too long/);
  });
});

test.each([
  ["src/ui/a.ts", 'export * from "../db";', "src/db/"],
  ["src/ui/a.ts", '} from "@/db/orders.js";', "src/db/orders.ts"],
  ["src/ui/a.vue", "await import('../db/x')", "src/db/x"],
  ["app/ui/a.py", "from ..db import orders", "app/db/orders.py"],
  ["app/ui/a.py", "from .. import os, db", "app/db/"],
  ["src/app/ui/a.py", "import json, app.db.orders as o", "src/app/db/orders.py"],
  ["svc/ui/a.go", 'import (\n\t"fmt"\n\tstore "example.com/svc/db"', "svc/db/"],
  ["src/ui/a.rs", "use crate::{ui, db::Pool};", "src/db/"],
  ["src/ui/mod.rs", "let pool = super::db::open();", "src/db.rs"],
  ["src/main/java/shop/ui/A.java", "import shop.db.Orders;", "src/main/java/shop/db/Orders.java"],
  ["src/ui/a.c", '#include "../db/orders.h"', "src/db/orders.h"],
])("in %s, %j reaches %s", (path, text, place) => {
  const reached = (source) => {
    const file = fileOf(path, source);
    return importsOf(file, file.added, () => ({ name: "example.com/svc", folder: "svc" })).flatMap(
      ({ places }) => places,
    );
  };
  expect(reached(text)).toContain(place);
  expect(reached(text.replace(/^/gm, path.endsWith(".py") ? "# " : "// "))).toEqual([]);
});

describe("built in", () => {
  test("secrets are placed and never printed", () => {
    const { box } = governed(`  secrets: { builtin: secrets }\n${rule("no-token", "forbid: token")}`);
    const key = `-----BEGIN RSA PRIVATE ${"KEY"}-----\n${"MIIEowIBAAKCAQEA7bq98wUe1Xz5LkQ2\n".repeat(3)}`;
    const { made, stderr } = tryCommit(
      box,
      { "a.js": `// Set-up\nconst token = "${TOKEN}";\n`, "id.pem": `\n${key}` },
      AGENT,
    );
    expect(made).toBe(false);
    expect(stderr).toMatch(/a\.js:2: looks like a secret\n {2}id\.pem:2: .*const token = "\[redacted\]"/s);
    expect(stderr).not.toContain(TOKEN.slice(4, 14));
  });

  test.each([
    [
      "a.ts",
      ["  debugger;", "console.log(x)", "it.only('x', f)"],
      ['say("console.log(x)")', "// debugger", "console.error(x)", "const debugger2 = 1"],
    ],
    [
      "a.py",
      ["breakpoint()", "import pdb; pdb.set_trace()"],
      ["# breakpoint()", "print(x)", "def breakpoint(self):", "a.breakpoint()"],
    ],
    ["a.rs", ["let y = dbg!(x);"], ['println!("dbg!(x)");']],
    ["a.rb", ["binding.pry"], ["# binding.pry"]],
    ["a.md", [], ["console.log(x)"]],
  ])("debug statements in %s", (path, leftovers, others) => {
    const { findings } = debugStatementsIn([fileOf(path, [...leftovers, ...others].join("\n"))]);
    expect(findings.map(({ message }) => message)).toEqual(leftovers.map((line) => line.trim()));
  });

  test("a change that would conflict with origin/main is rejected, and the merge that settles it is not", () => {
    const { box } = governed("  conflicts: { builtin: conflicts }\n  debug: { builtin: debug }");
    box.git("clone", "-q", ".", "../clone");
    const clone = box.at("../clone");
    clone.git("why", "init");
    clone.git("checkout", "-qb", "work");
    box.commit("Theirs", { "src/config.js": "theirs\n" });
    clone.git("fetch", "-q");
    expect(tryCommit(clone, { "a.js": "debugger;\n" }).stderr).toContain("a.js:1: debugger;");
    expect(tryCommit(clone, { "a.js": "fine\n" })).toEqual({ made: true, stderr: "" });
    clone.write("src/config.js", "ours\n");
    expect(clone.run("git", ["commit", "-qam", "Ours"]).stderr).toContain(
      "src/config.js: would conflict with origin/HEAD",
    );
    clone.git("commit", "-qnam", "Ours");
    expect(asCi(clone)).toEqual(["conflicts src/config.js"]);
    clone.run("git", ["merge", "origin/main"]);
    expect(tryCommit(clone, { "src/config.js": "both\n" }).made).toBe(true);
  });

  test("the base branch does not conflict with itself, and is found on origin", () => {
    const { box } = governed("  conflicts: { builtin: conflicts }\nbase: main");
    tryCommit(box, { "a.txt": "1\n" });
    expect(tryCommit(box, { "a.txt": "2\n" }, {}, ["--amend", "--no-edit"])).toEqual({ made: true, stderr: "" });
    box.git("checkout", "-qb", "work", "HEAD^");
    box.git("clone", "-q", ".", "../clone");
    stage(box.at("../clone"), { "a.txt": "3\n" });
    expect(asCi(box.at("../clone"))).toEqual(["conflicts a.txt"]);
  });

  test("a base that cannot be found warns, and does not pass", () => {
    const { box } = governed("  conflicts: { builtin: conflicts }\nbase: origin/trunk");
    stage(box, { "a.js": "1\n" });
    expect(checked(box).results).toMatchObject([{ status: "warned", note: expect.stringContaining("origin/trunk") }]);
  });
});

describe("the file", () => {
  test.each([
    ["checks:\n  a:\n    run: x\n   for: ci\n", 4, /./],
    ["checks:\n  a:\n    run: x\n    timout: 3s\n", 4, /unknown key 'timout'/],
    ["checks:\n  a: { run: x }\n  a: { run: y }\n", 3, /unique/],
    ["checks:\n  a:\n    run: x\n    for:\n      - ci\n      - robots\n", 6, /'robots'/],
    ["checks:\n  a:\n    run: x\n    timeout: soon\n", 4, /'soon'/],
    ["checks:\n  a:\n    reason: r\n    forbid: '('\n", 4, /regular expression/],
    ["checks:\n  a:\n    forbid: x\n    reason: r\n", 2, /has no 'fix'/],
    ["checks:\n  a:\n    run: x\n    paths: *.js\n", 4, /starts with '\*'/],
    ["checks:\n  a:\n    run: !!js/function x\n", 3, /tag/],
    ["checks:\n  a:\n    require-file: '{stem}.md'\n", 3, /placeholder/],
    ['checks:\n  a:\n    forbid: "\\bTODO"\n', 3, /backspace/],
    [Buffer.from("checks:\n  a: # café\n    forbid: 'café'\n", "latin1").toString(), 3, /UTF-8/],
    ["\nchecks:\n  - run: x\n", 2, /key: value/],
  ])("%j is refused at line %i", (text, line, problem) => {
    expect(() => parseChecksFile(text)).toThrow(new RegExp(`^\\.why/checks\\.yml:${line}: .*${problem.source}`));
  });

  test("whatever is typed is either read or refused with a line", () => {
    const pieces = [
      "checks:",
      "\n",
      "\n  ",
      "\n    ",
      "a:",
      " x",
      "run:",
      "for:",
      "if:",
      "[",
      "]",
      "{",
      "}",
      "- ",
      "&b ",
      "*b",
      "'",
      "? ",
      "env:",
      "---",
    ];
    const property = fc.property(fc.array(fc.constantFrom(...pieces), { maxLength: 14 }), (parts) => {
      try {
        return Array.isArray(parseChecksFile(`checks:\n  ${parts.join("")}`).checks);
      } catch (error) {
        return isUserError(error) && /^\.why\/checks\.yml:\d+: /.test(error.message);
      }
    });
    fc.assert(property, { seed: 7, numRuns: 2000 });
  });

  test("a malformed one stops the commit with its line, and UTF-16 with CRLF is no fault", () => {
    const { box } = governed("  a:\n    rnu: x", { trusted: false });
    expect(tryCommit(box, { "a.js": "bad\n" })).toMatchObject({
      made: false,
      stderr: expect.stringContaining("checks.yml:3: unknown key 'rnu'"),
    });
    box.write(".why/checks.yml", Buffer.from(`\uFEFFchecks:\r\n${rule("no-bad", "forbid: bad")}\r\n`, "utf16le"));
    expect(findings(box)).toEqual(["no-bad a.js:1"]);
  });
});
