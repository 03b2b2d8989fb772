import { rmSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { Claude } from "../support/claude.ts";
import { expectValid } from "../support/schemas.ts";
import {
  CART,
  entriesAt,
  QAC,
  recordedPaths,
  secondEdit,
  shop,
  shopWithEdit,
  statusOf,
  trailersOf,
} from "../support/shop.ts";

const HOOKS_OFF = {
  GIT_CONFIG_COUNT: "1",
  GIT_CONFIG_KEY_0: "core.hooksPath",
  GIT_CONFIG_VALUE_0: "",
  GEMINI_CLI: "1",
};
const MISSED = "1 recent commit of agent work has no record; 'git why backfill' adds it";

function unhooked(box, message: string, env = {}) {
  box.git("add", "-A");
  expect(box.run("git", ["commit", "-qnm", message], { env }).status).toBe(0);
  return box.git("rev-parse", "HEAD");
}

describe("backfill", () => {
  test("of twenty commits gives the same entries as capturing them live", () => {
    const history = (hooked: boolean) => {
      const { box } = shop();
      const start = Math.floor(Date.now() / 1000) * 1000 - 3_000_000;
      const agents = [new Claude(box, { start }), new Claude(box, { start, headless: true })];
      for (let step = 0; step < 20; step++) {
        const agent = agents[step % 3 === 0 ? 1 : 0].at(start + step * 60_000);
        if (step % 5 === 4)
          box.write("src/config.js", `${box.read("src/config.js")}export const typedByHand${step} = 1;\n`);
        else
          agent
            .prompt(`Add rule number ${step} to the shop.`)
            .write(`src/rule${step % 4}.js`, `export const rule = "number ${step}";\n`);
        if (step === 7) agent.shell("sed -i.bak 's/= 20/= 50/' src/config.js && rm src/config.js.bak");
        const date = `${(start + step * 60_000) / 1000 + 30} +0000`;
        box.git("add", "-A");
        box.run("git", ["commit", hooked ? "-qm" : "-qnm", `Step ${step}`], {
          env: { GIT_AUTHOR_DATE: date, GIT_COMMITTER_DATE: date },
        });
      }
      if (!hooked) box.git("why", "backfill");
      const { commits } = box.whyJson("log");
      const byId = new Map(box.whyJson("show", ".").entries.map((entry) => [entry.id, entry]));
      return commits.map(({ subject, mode, entries }) => [
        subject,
        mode,
        entries
          .map(({ id, path, session, lines }) => [
            path,
            agents.findIndex((agent) => agent.id === session),
            lines,
            byId.get(id).sections.Prompt,
          ])
          .sort(),
      ]);
    };
    const live = history(true);
    expect(live.flatMap(([, , entries]) => entries)).toHaveLength(17);
    expect(history(false)).toEqual(live);
  });

  test("previews, rewrites nothing, can be repeated, and its entries read like any other", () => {
    const { box } = shopWithEdit();
    const commit = unhooked(box, "Round");
    box.git("mv", "src/cart.js", "basket.js");
    const head = unhooked(box, "Rename");
    expect(box.git("why", "init")).toContain("1 past commit can be explained");
    expect(expectValid("backfill", box.whyJson("backfill", "--dry-run")).commits).toMatchObject([{ commit }]);
    expect(statusOf(box)).toBe("");
    expect(box.why("backfill", "--progress").stderr).toMatch(/Explaining commits \[-+\] 0\/\d/);
    expect(box.whyJson("backfill").commits).toEqual([]);
    box.git("commit", "-qm", "Backfill");
    expect(box.git("rev-parse", "HEAD^")).toBe(head);
    expect(entriesAt(box)).toMatchObject([{ path: "basket.js", commit }]);
    expect([trailersOf(box), box.whyJson("backfill").commits, box.whyJson("show", "HEAD").entries]).toEqual([
      "",
      [],
      [],
    ]);
    expect(box.whyJson("show", commit).entries).toHaveLength(1);
    expect(box.whyJson("blame", "basket.js").lines[3]).toMatchObject({ commit, entry: entriesAt(box)[0].id });
    expect(box.whyJson("log", "--agent", "claude-code", "--mode", "hitl").commits).toMatchObject([{ commit }]);
  });

  test("does not credit a session that wrote the same lines only later", () => {
    const { box } = shop();
    const rounded = CART.replace("return sum;", "return Math.round(sum * 100) / 100;");
    box.write("src/cart.js", rounded);
    unhooked(box, "By hand");
    new Claude(box, { start: Date.now() + 5000 }).prompt("Tidy the cart.").write("src/cart.js", rounded);
    expect(box.whyJson("backfill").commits).toEqual([]);
  });

  test.for([[[]], [["--no-verify"]]])("leaves a commit made with GIT_WHY_SKIP and %j until it is named", ([flags]) => {
    const { box } = shopWithEdit();
    box.run("git", ["commit", "-qam", "Round", ...flags], { env: { GIT_WHY_SKIP: "1" } });
    box.git("commit", "-qn", "--amend", "--no-edit");
    rmSync(box.path(".git/why"), { recursive: true, force: true });
    expect(box.run("git", ["commit", "-q", "--allow-empty", "-m", "Next"]).stderr).toBe("");
    const skipped = box.git("rev-parse", "HEAD^");
    expect(box.whyJson("backfill")).toMatchObject({ commits: [], skipped: [skipped] });
    expect(box.whyJson("backfill", "HEAD~2..HEAD").commits).toEqual([]);
    expect(box.whyJson("backfill", skipped).commits).toHaveLength(1);
  });

  test("names a range that does not exist", () => {
    expect(shop().box.why("backfill", "nope..HEAD")).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("nope"),
    });
  });
});

describe("a commit that the hooks missed", () => {
  test("is mentioned by status, doctor and the next commit, once", () => {
    const { box } = shopWithEdit();
    const commit = unhooked(box, "Round", HOOKS_OFF);
    expect(box.git("why", "status")).toContain(MISSED);
    expect(box.git("why", "doctor")).toContain(`fix: run 'git why backfill ${commit.slice(0, 8)}'`);
    const next = (name: string) => {
      box.write(name, "by hand\n");
      box.git("add", "-A");
      return box.run("git", ["commit", "-qm", name]).stderr;
    };
    expect([next("ONE"), next("TWO")]).toEqual([`git-why: ${MISSED}\n`, ""]);
    expect(recordedPaths(box)).toEqual([]);
  });

  test("is recorded when capture runs first, whose output is the trailers", () => {
    const { box } = shopWithEdit();
    box.git("add", "-A");
    const script = 'trailers=$(git why capture) && git commit -qm Round -m "$trailers"';
    expect(box.run("sh", ["-c", script], { env: HOOKS_OFF }).status).toBe(0);
    expect([recordedPaths(box), statusOf(box)]).toEqual([["src/cart.js"], ""]);
    expect(trailersOf(box)).toMatch(/^Agent: gemini-cli\nMode: hitl\nWhat: .+\nWhy: .+$/);
  });
});

test("capture --dry-run changes nothing, and capture before a hooked commit doubles nothing", () => {
  const { box } = shopWithEdit();
  box.git("add", "-A");
  const { entries } = expectValid("capture", box.whyJson("capture", "--dry-run"));
  expect(statusOf(box)).toBe("M  src/cart.js");
  box.git("why", "capture");
  box.git("commit", "-qm", "Round");
  expect(entriesAt(box).map(({ id }) => id)).toEqual([entries[0].id]);
  expect(trailersOf(box)).toMatch(QAC);
});

test("backfilled entries stay with their commit through a rebase", () => {
  const { box, agent } = shop();
  box.git("switch", "-qc", "topic");
  secondEdit(agent);
  box.git("commit", "-qnam", "Fifty");
  box.git("why", "backfill");
  box.git("commit", "-qm", "Records");
  box.git("switch", "-q", "main");
  box.commit("Notes", { "NOTES.md": "By hand.\n" });
  box.git("rebase", "-q", "main", "topic");
  const commit = box.git("rev-parse", "HEAD~");
  expect(box.whyJson("log", "--agent", "claude-code").commits).toMatchObject([{ commit }]);
  expect(box.whyJson("show", commit).entries).toHaveLength(1);
  expect(box.whyJson("trace", agent.id).turns[0].files).toMatchObject([{ commit }]);
});
