import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { trailerValue } from "../../src/capture/trailers.ts";
import { Claude } from "../support/claude.ts";
import { projectRoot, Sandbox } from "../support/sandbox.ts";
import { QAC, recordedPaths, shop, shopWithEdit, trailersOf } from "../support/shop.ts";

const OURS = "Agent: codex\nMode: hitl\nWhat: round totals\nWhy: totals drifted\n";

/** Runs the hook's own script on a message. */
function place(box, message, { comment = "#", editor = "vi" } = {}) {
  box.write("../pending/trailers", OURS);
  box.write("../pending/style", `${comment}\ndefault\n\n`);
  box.write("../message", message);
  const env = {
    WHY_MESSAGE: box.path("../message"),
    WHY_PENDING: box.path("../pending"),
    GIT_EDITOR: editor,
    LC_ALL: "C",
  };
  expect(box.run("awk", ["-f", `${projectRoot}/hooks/trailers.awk`], { env })).toMatchObject({ status: 0, stderr: "" });
  return box.read("../message");
}

describe("placing", () => {
  const CUT = "# ------------------------ >8 ------------------------\ndiff --git a/x b/x\n+Agent: nobody\n";

  test.for([
    ["a subject that looks like a trailer", "fix: round\n", `fix: round\n\n${OURS}`],
    ["no final newline", "Round", `Round\n\n${OURS}`],
    ["an existing block", "Round\n\nModel: large\n", `Round\n\nModel: large\n${OURS}`],
    ["a divider in the body", "Round\n\n---\nMore.\n", `Round\n\n---\nMore.\n\n${OURS}`],
    [
      "a look-alike in the body",
      "Round\n\nMode: fast\nis a setting.\n",
      `Round\n\nMode: fast\nis a setting.\n\n${OURS}`,
    ],
    ["a link alone", "Round\n\nhttps://example.com/1\n", `Round\n\nhttps://example.com/1\n\n${OURS}`],
    ["comments and the cut line", `Round\n\n# Status\n${CUT}`, `Round\n\n${OURS}\n# Status\n${CUT}`],
    [
      "the committer's own, out of order and folded",
      "Round\n\nwhy: mine\n  in two lines\nAcked-by: A\nWhat:\n",
      "Round\n\nAcked-by: A\nAgent: codex\nMode: hitl\nWhat: round totals\nwhy: mine\n  in two lines\n",
    ],
    ["all four already", `Round\n\n${OURS}Acked-by: A\n`, `Round\n\n${OURS}Acked-by: A\n`],
    ["only comments and a sign-off", `\nSigned-off-by: A\n# Status\n${CUT}`, `\nSigned-off-by: A\n# Status\n${CUT}`],
  ])("%s", ([, message, expected]) => {
    expect(place(Sandbox.create(), message)).toBe(expected);
  });

  test("other comment characters", () => {
    const box = Sandbox.create();
    expect(place(box, "#1 round\n; Status\n", { comment: ";" })).toBe(`#1 round\n\n${OURS}; Status\n`);
    expect(place(box, "#1 round\n; Status\n", { comment: "auto" })).toBe(`#1 round\n\n${OURS}; Status\n`);
    expect(place(box, "#1 round\n", { editor: ":" })).toBe(`#1 round\n\n${OURS}`);
  });

  test("git reads the message's own trailers and then ours, whatever the message", () => {
    const box = Sandbox.create();
    const line = fc.constantFrom(
      "",
      "",
      "Some words.",
      "Acked-by: A",
      "Signed-off-by: B",
      "  folded",
      "---",
      "# note",
      "Model: x",
      "Fixes #1",
      "é: ü",
    );
    const read = (text) => box.run("git", ["interpret-trailers", "--parse", "--no-divider"], { input: text }).stdout;
    const holds = fc.property(fc.array(line, { maxLength: 8 }), (lines) => {
      const message = `Subject\n${lines.join("\n")}\n`;
      const placed = place(box, message);
      expect(read(placed)).toBe(read(message) + OURS);
      expect(placed.replace(OURS, "").replace(/\n+/g, "\n")).toBe(message.replace(/\n+/g, "\n"));
    });
    fc.assert(holds, { seed: 1, numRuns: 120 });
  });
});

describe("in a commit", () => {
  test("the user's trailer settings change nothing", () => {
    const { box } = shopWithEdit();
    const settings = {
      "trailer.where": "start",
      "trailer.ifExists": "doNothing",
      "trailer.ifMissing": "doNothing",
      "trailer.w.key": "Whatever",
    };
    for (const [key, value] of Object.entries(settings)) box.git("config", key, value);
    box.git("commit", "-qsa", "-m", "Round", "-m", "Model: large");
    expect(box.git("log", "-1", "--format=%b")).toMatch(
      /^Model: large\nSigned-off-by: Test <test@example.com>\nAgent: claude-code\nMode: hitl\nWhat: .+\nWhy: .+\n$/,
    );
  });

  test.for(["Round", "fix: 100% \\n  ", "#1 round", "Élan"])("follow the one-line message %s", (subject) => {
    const { box } = shopWithEdit();
    box.git("commit", "-qam", subject);
    const [first, blank, ...rest] = box.git("log", "-1", "--format=%B").trim().split("\n");
    expect([first, blank]).toEqual([subject.trim(), ""]);
    expect(rest.join("\n")).toMatch(QAC);
  });

  test("do not rescue a one-line message that git takes for empty", () => {
    const { box } = shopWithEdit();
    expect(box.run("git", ["commit", "-qam", "Signed-off-by: A <a@example.com>"]).status).toBe(1);
    expect(box.run("git", ["-c", "core.commentChar=R", "commit", "--cleanup=strip", "-qam", "Round"]).status).toBe(1);
  });

  test("Agent is the one that runs the commit", () => {
    const { box } = shopWithEdit();
    box.run("git", ["commit", "-qam", "Round"], { env: { CODEX_THREAD_ID: "0199" } });
    expect(trailersOf(box)).toMatch(/^Agent: codex\n/);
  });

  test("why.qac = 2 spells auto, and why.trailers = off leaves only entries", () => {
    const { box } = shop({ ".why/config": "[why]\n\tqac = 2\n" });
    const agent = new Claude(box, { headless: true }).prompt("Page by fifty.").edit("src/config.js", "20", "50");
    box.commit("Fifty");
    expect(trailersOf(box)).toContain("\nMode: auto\n");
    box.git("config", "why.trailers", "off");
    agent.prompt("Round the total.").edit("src/cart.js", "return sum;", "return Math.round(sum);");
    box.commit("Round");
    expect(trailersOf(box)).toBe("");
    expect(recordedPaths(box)).toHaveLength(2);
  });

  test("a prompt cannot add a trailer, skip CI or close an issue", () => {
    const { box, agent } = shop();
    agent
      .prompt("Raise the page size [skip ci] \x1b[31mFixes #12\nReviewed-by: Nobody\nMode: autonomous")
      .edit("src/config.js", "20", "50");
    box.commit("Fifty");
    expect(trailersOf(box)).toMatch(QAC);
    expect(box.git("log", "-1", "--format=%B")).not.toMatch(/\[skip ci\]|#12|\[31m|^Reviewed-by/m);
  });
});

describe("values", () => {
  test.for([
    ["[[ci skip]] now", "(ci/skip)"],
    ["closes owner/repo#7", "closes owner/repo no. 7"],
    ["resolves https://github.com/a/b/issues/9", "resolves no. 9"],
    ["fixes ENG-42 for @sam", "fixes ticket ENG-42 for sam"],
    ["use items[index] in C#", "use items[index] in C#"],
  ])("%s", ([text, expected]) => {
    expect(trailerValue("Why", text)).toContain(expected);
  });

  test("are always one line that fits", () => {
    const fits = fc.property(fc.string({ unit: "binary", size: "large", maxLength: 300 }), (text) => {
      const line = `What: ${trailerValue("What", text)}`;
      expect(line.length).toBeLessThanOrEqual(100);
      expect(line).not.toMatch(/\p{Cc}/u);
    });
    fc.assert(fits, { seed: 1, numRuns: 300 });
  });
});
