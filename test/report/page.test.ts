import { pathToFileURL } from "node:url";
import { describe, expect, onTestFinished, test } from "vitest";
import { chromiumProgram, launchChromium } from "../../scripts/chromium.mjs";
import { historyOf, START } from "../support/history.ts";
import { Sandbox } from "../support/sandbox.ts";
import { audited } from "./support.ts";

if (!chromiumProgram) process.stderr.write("Skipping the tests of the report's page: 'chromium' is not installed.\n");

/** The page must raise no error and ask for nothing but itself. */
async function opened(box, ...args) {
  box.git("why", "report", ...args, "--html", "../report.html");
  const browser = await launchChromium(box.home);
  const page = await browser.newPage({ offline: true });
  const address = pathToFileURL(box.path("../report.html")).href;
  const events = [];
  page.on("request", (request) => events.push(request.url()));
  for (const kind of ["pageerror", "console", "dialog"])
    page.on(kind, (event) => events.push(`${kind}: ${event.text?.() ?? event}`));
  onTestFinished(async () => {
    await browser.close();
    expect(events).toEqual([address]);
  });
  await page.goto(address);
  return page;
}

const subjects = (page) => page.locator("summary strong").allTextContents();
const focused = (page) => page.evaluate(() => document.activeElement.ariaLabel ?? document.activeElement.textContent);

describe.skipIf(!chromiumProgram)("the page", () => {
  test("has the figures and the chain, and is worked by the keyboard alone, in light and dark", async () => {
    const page = await opened(audited().box);
    expect(await page.locator(".figure").allTextContents()).toEqual(["4", "50%", "50%", "1"]);
    expect(await page.locator(".coverage li").first().textContent()).toBe("src50%of 4");
    expect(await subjects(page)).toEqual(["Page", "Refund", "Round", "Start the shop"]);

    const background = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
    const light = await background();
    await page.emulateMedia({ colorScheme: "dark" });
    expect(await background()).not.toBe(light);
    for (const key of ["Tab", "Enter"]) await page.keyboard.press(key);
    expect(await background()).toBe(light);

    for (const key of ["j", "j", "j", "k"]) await page.keyboard.press(key);
    expect(await focused(page)).toContain("Refund");
    await page.keyboard.press("/");
    await page.keyboard.type("FLOATING reviewer@");
    expect(await subjects(page)).toEqual(["Round"]);
    expect(await page.getByRole("status").textContent()).toBe("1 of 4 commits");
    for (const key of ["Enter", "Enter"]) await page.keyboard.press(key);
    expect(await page.locator(".body").innerText()).toMatch(
      /Reviewer <.*#7.*src\/cart\.js.*Round the cart.*floating.*npm test.*claude-test/s,
    );

    for (const key of ["/", "Backspace", "Tab", "ArrowDown"]) await page.keyboard.press(key);
    expect(await subjects(page)).toEqual(["Refund", "Round"]);
    for (const key of ["Shift+Tab", "Tab", "Tab", "Tab"]) await page.keyboard.press(key);
    expect(await focused(page)).toMatch(/commits? · Autonomous agent/);
    for (const key of ["Tab", "Tab", "Enter", "j", "Enter"]) await page.keyboard.press(key);
    expect(await page.locator("summary code").allTextContents()).toEqual(["pay/refund.js", "src/cart.js"]);
    expect(await page.locator(".body").innerText()).toContain("Refund late parcels");
  });

  test("keeps hostile text as text, wherever it stands", async () => {
    const hostile =
      "</script><script>alert(1)</script><img src=x onerror=alert(2)><!-- <style>*{display:none}</style> $& ";
    const coded = hostile.replace(/[<>&]/g, (char) => `&#${char.charCodeAt(0)};`);
    const name = "<img src=x onerror=alert(3)>";
    const entry = `<!-- why:entry session="${coded}" date="2025-01-01" tool="${coded}" model="${coded}" mode="${coded}" -->
## ${hostile}\n### Prompt\n> ${hostile}\n### Reasoning\n[link](javascript:alert(4)) ${hostile}\n<!-- /why:entry -->\n`;
    const { box } = historyOf([
      {
        message: `${hostile}\n\nWhy: ${hostile}\nReviewed-by: ${hostile}`,
        author: `"' onfocus=alert(5) <a@example.com>`,
        files: { [`${name}/a.js`]: "1\n", [`.why/${name}/a.js.md`]: entry },
      },
    ]);
    const page = await opened(box, "--path", name);
    for (const view of ["Timeline", "Files"]) {
      await page.getByRole("button", { name: view }).click();
      await page.locator("summary").click();
      expect(await page.locator("blockquote").textContent()).toBe(hostile.trim());
      expect(await page.locator(".body").innerText()).toContain("[link](javascript:alert(4))");
      expect(await page.locator("img, a, iframe, [onerror], [onfocus], body style").count()).toBe(0);
    }
    expect(await page.locator("script").count()).toBe(2);
    expect(await page.locator(".top").innerText()).toContain(name);
    expect(await page.locator(".coverage .name").textContent()).toBe(name);
  });

  test("draws a long history in pages and by month, and fits a phone", async () => {
    const steps = Array.from({ length: 119 }, (_, at) => ({
      message: `Step ${"w".repeat(200)}`,
      files: { "a.txt": `${at}` },
      time: START + at * 5 * 86_400,
    }));
    const page = await opened(historyOf(steps).box);
    expect([await page.locator("summary").count(), await page.locator(".bar").count()]).toEqual([50, 20]);
    await page.locator(".bar").last().focus();
    await page.keyboard.press("ArrowLeft");
    expect(await page.locator(".readout").textContent()).toMatch(/^2026-07: \d commits · Unknown 100%/);
    await page.getByRole("button", { name: "Show more (70 left)" }).click();
    expect(await page.locator("summary").count()).toBe(100);
    await page.setViewportSize({ width: 360, height: 700 });
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
  });

  test("of an empty repository says so", async () => {
    expect(await (await opened(Sandbox.create())).locator(".list").textContent()).toBe("No change matches.");
  });
});
