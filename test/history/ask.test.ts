import { describe, expect, test } from "vitest";
import { historyOf } from "../support/history.ts";
import { serveModel } from "../support/model.ts";
import { expectValid } from "../support/schemas.ts";
import { entriesAt, twoCommits } from "../support/shop.ts";

const steps = [
  {
    message: "Retry the token refresh\n\nLogins failed because the identity provider was slow.",
    files: { "src/auth.js": "a\nb\n" },
  },
  { message: "Log each token refresh", files: { "src/log.js": "kafka.send()\n" } },
  { message: "Back off with jitter\n\nClients all came back at once.", files: { "src/auth.js": "a\nb\nc\n" } },
  { message: "fix", files: { "src/auth.js": "a\nb\nc\nd\n" } },
];
const asked = (box, ...args) => expectValid("ask", box.whyJson("ask", ...args));
const cited = (box, ...args) => asked(box, ...args).citations.map(({ commit }) => commit);
const QUESTION = "Why did we decide on a token refresh?";

describe("with no model", () => {
  test("quotes the passages that hold the question, those with a reason first", () => {
    const { box, hashes } = historyOf(steps);
    expect(cited(box, QUESTION)).toEqual(hashes.slice(0, 2));
    expect(box.why("ask", "why", "are", "refreshes", "retried?").stdout).toBe(
      `The history says:\n\n[1] ${hashes[0].slice(0, 8)} 2025-01-02 Test  Retry the token refresh\n` +
        "    > Logins failed because the identity provider was slow.\n",
    );
  });

  test("declines when the subject is absent, half there, or only in a diff", () => {
    const { box } = historyOf(steps);
    for (const question of ["Why Postgres?", "why do we retry the payment webhook?", "why kafka?", "why?"])
      expect(box.why("ask", question), question).toMatchObject({ status: 0, stdout: "The history does not say.\n" });
    expect(box.why("ask", " ").status).toBe(2);
  });

  test("the words that frame a question need not be in the answer", () => {
    const { box, hashes } = historyOf([
      ...steps,
      { message: "修复登录超时的问题" },
      { message: "タイムアウトを延ばす" },
    ]);
    const expected = {
      "why was jitter introduced?": 2,
      "why are we using jitter?": 2,
      "为什么登录超时？": 4,
      "登录为什么会超时？": 4,
      "なぜタイムアウトを延ばすのですか？": 5,
    };
    for (const [question, at] of Object.entries(expected)) expect(cited(box, question), question).toEqual([hashes[at]]);
    expect(cited(box, "为什么支付失败？")).toEqual([]);
  });

  test("a file may be named with a column, or in quotes with spaces", () => {
    const { box, hashes } = historyOf([...steps, { message: "Describe the launch", files: { "my notes.md": "a\n" } }]);
    expect(cited(box, "why src/auth.js:3:14?")).toEqual([hashes[2]]);
    expect(cited(box, 'why is "my notes.md" there?')).toEqual([hashes[4]]);
  });

  test("a file or a line brings in its blame", () => {
    const { box, hashes } = historyOf(steps);
    expect(asked(box, "why is src/auth.js:3 there?").citations).toMatchObject([{ commit: hashes[2], found: "blame" }]);
    expect(cited(box, "what is line 1 of `auth.js` for?")).toEqual([hashes[0]]);
    expect(cited(box, "why does auth.js exist?")).toEqual([hashes[0], hashes[2]]);
    expect(cited(box, "why the jitter in src/auth.js?")).toEqual([hashes[2]]);
    expect(cited(box, "why the Postgres driver in src/auth.js?")).toEqual([]);
    expect(cited(box, "why src/auth.js:4")).toEqual([]);
    expect(asked(box, "why src/auth.js:99").warnings).toEqual([expect.stringContaining("has only 4 lines")]);
  });

  test("cites entries", () => {
    const { box } = twoCommits();
    const { id } = entriesAt(box).at(-1);
    expect(asked(box, "why src/cart.js:4?").citations).toMatchObject([
      { entry: { id }, passage: expect.stringContaining("floating point") },
    ]);
    expect(box.why("ask", "what about floating point prices?").stdout).toContain(`entry ${id} for src/cart.js`);
  });
});

describe("with a model", () => {
  test("writes the answer, which is cached until the history changes", async () => {
    const { box, hashes } = historyOf(steps);
    const { script, requests } = await serveModel(box);
    script({ say: "It is logged [E2]. Logins failed [E1, E2].\x1b[2J", forever: true });
    expect(asked(box, QUESTION)).toMatchObject({
      written: { text: "It is logged [1]. Logins failed [2][1].", model: "chatty", cached: false },
      citations: [{ commit: hashes[1] }, { commit: hashes[0] }],
    });
    expect(box.why("ask", QUESTION).stdout).toContain("Model-written by chatty, from the cache.");
    expect(asked(box, "--offline", QUESTION).written).toBeNull();
    expect(asked(box, "Why Postgres?").answered).toBe(false);
    expect(requests()).toHaveLength(1);
    box.commit("Something else");
    expect(asked(box, QUESTION).written.cached).toBe(false);
  });

  test("quotes instead when the model finds nothing in the part that it may see", async () => {
    const { box, hashes } = historyOf(steps);
    const { script } = await serveModel(box);
    box.write(".whyignore", "src/auth.js\n");
    script({ say: "NO ANSWER" });
    expect(asked(box, QUESTION)).toMatchObject({
      citations: [{ commit: hashes[0] }, { commit: hashes[1] }],
      warnings: [expect.stringContaining("not sent")],
    });
  });

  test("quotes instead when the model cites what it was not given, cites nothing, or fails", async () => {
    const { box, hashes } = historyOf(steps);
    const { script } = await serveModel(box);
    const replies = ["Slow [E1] [E7].", `Slow [E1], see ${hashes[2]} and 0a1b2c3d.`, "Slow [E1] [2].", "It was slow."];
    replies.push("Slow [E1][2].", "Slow [E1] [E2-E9].");
    for (const step of [...replies.map((say) => ({ say })), { status: 404 }]) {
      script(step);
      expect(asked(box, QUESTION)).toMatchObject({
        written: null,
        citations: { length: 2 },
        warnings: [expect.stringContaining("quoting")],
      });
    }
    script({ say: "NO ANSWER." });
    expect(asked(box, QUESTION)).toMatchObject({ answered: false, citations: [] });
  });
});
