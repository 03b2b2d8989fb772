// `node scripts/screenshot.mjs`, after a build, makes the README's picture of the report.
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { launchChromium } from "./chromium.mjs";
import { addSampleHistory } from "./sample-history.mjs";
import { projectRoot, Scratch } from "./scratch.mjs";

const scratch = new Scratch();
const browser = await launchChromium(scratch.home);
try {
  addSampleHistory(scratch, 1500);
  scratch.git("why", "report", "--html", "-o", "report.html");
  const page = await browser.newPage({ viewport: { width: 1200, height: 960 } });
  await page.goto(pathToFileURL(join(scratch.root, "report.html")).href);
  await page.screenshot({ path: join(projectRoot, "docs/report.png") });
} finally {
  await browser.close();
  scratch.remove();
}
