import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { inertJson } from "../support/text.ts";
import type { Report } from "./model.ts";

/**
 * One file that loads nothing else. Recorded text is only in the JSON, from where page/ sets it as text,
 * and the policy lets no other script or style run.
 */
export function htmlPage(report: Report): string {
  const built = (name: string): string => readFileSync(join(__dirname, name), "utf8");
  const [script, style] = [built("report-page.js"), built("report-page.css")];
  const hash = (text: string): string => `'sha256-${createHash("sha256").update(text).digest("base64")}'`;
  const policy = `default-src 'none'; script-src ${hash(script)}; style-src ${hash(style)}; base-uri 'none'; form-action 'none'`;
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>git-why report</title>
<style>${style}</style>
</head>
<body>
<noscript>This page needs JavaScript. "git why report --csv" gives the same rows.</noscript>
<script type="application/json" id="report">${inertJson(report, 0, "<")}</script>
<script>${script}</script>
</body>
</html>
`;
}
