import { statSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { chromiumProgram, launchChromium } from "../scripts/chromium.mjs";
import { addSampleHistory } from "../scripts/sample-history.mjs";
import { Scratch } from "../scripts/scratch.mjs";
import { check, inStarts, report, timed } from "./measure.mjs";

const ROUNDS = 5;

export async function auditReport() {
  const scratch = new Scratch();
  try {
    const entries = addSampleHistory(scratch, 8400);
    check(entries >= 10_000, "make 10,000 entries");
    console.log(`A history of 8,400 commits and ${entries} entries`);
    const command = (...args) => inStarts(scratch, () => timed(() => scratch.git("why", ...args)), 1).median;
    report("verify, the last 20 commits", command("verify", "HEAD~20..HEAD"), "starts");
    report("verify --all", command("verify", "--all"), "starts");
    report("report --html", command("report", "--html", "-o", "../report.html"), "starts");
    const file = join(scratch.folder, "report.html");
    report("size of the page", statSync(file).size / 2 ** 20, "MB");
    if (chromiumProgram) await inBrowser(scratch, file, entries);
    else console.log("  The page is not measured: 'chromium' is not installed.");
  } finally {
    scratch.remove();
  }
}

async function inBrowser(scratch, file, entries) {
  const browser = await launchChromium(scratch.home);
  const page = await browser.newPage();
  const painted = () => page.evaluate(() => new Promise((done) => requestAnimationFrame(() => setTimeout(done))));
  const samples = new Map();
  const measure = async (name, act) => {
    const began = performance.now();
    await act();
    await painted();
    const starts = (performance.now() - began) / timed(() => scratch.run("node", ["-e", "0"]));
    samples.set(name, [...(samples.get(name) ?? []), starts]);
  };
  try {
    for (let round = 0; round < ROUNDS; round++) {
      await page.goto("about:blank");
      await measure("opening the page in Chromium", () => page.goto(pathToFileURL(file).href));
      check((await page.textContent(".tiles")).includes(entries.toLocaleString("en")), "show every entry");
      await page.keyboard.press("/");
      await measure("the first letter of a search", () => page.keyboard.press("r"));
      await measure("the next letter", () => page.keyboard.press("e"));
      await page.focus("text=/^Files$/");
      await measure("changing to the list of files", () => page.keyboard.press("Enter"));
    }
  } finally {
    await browser.close();
  }
  for (const [name, all] of samples) report(name, all.sort((a, b) => a - b)[ROUNDS >> 1], "starts");
}
