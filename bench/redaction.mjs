// Misses on made-up secrets, and false alarms on the Markdown documentation of the installed packages.
import { readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { projectRoot } from "../scripts/scratch.mjs";
import { SECRETS, SETTINGS, seededRandom, UNMARKED_SECRETS } from "./secrets.mjs";

const SAMPLES = 20;

function loadRules() {
  const entryPoints = [join(projectRoot, "src/capture/redact/secrets.ts")];
  const [{ text }] = buildSync({
    entryPoints,
    bundle: true,
    packages: "external",
    platform: "node",
    write: false,
  }).outputFiles;
  const module = { exports: {} };
  new Function("module", "require", text)(module, createRequire(import.meta.url));
  return module.exports.secretSpans;
}

function misses(secretSpans, kinds) {
  const random = seededRandom(2026);
  const cases = Object.values(kinds).flatMap((make) =>
    Array.from({ length: SAMPLES }, () => make(random)).flatMap(({ text, secret }) =>
      SETTINGS.map((setting) => ({ text: setting(text), secret })),
    ),
  );
  const missed = cases.filter(({ text, secret }) => {
    const start = text.indexOf(secret);
    const spans = secretSpans(text);
    return [...secret].some((_, at) => !spans.some(([from, to]) => from <= start + at && start + at < to));
  });
  return `${missed.length} of ${cases.length}, in ${Object.keys(kinds).length} shapes`;
}

export function redaction() {
  const secretSpans = loadRules();
  const modules = join(projectRoot, "node_modules");
  const documents = readdirSync(modules, { recursive: true }).filter((file) => file.endsWith(".md"));
  const paragraphs = [
    ...new Set(documents.flatMap((file) => readFileSync(join(modules, file), "utf8").split(/\n\s*\n/))),
  ];
  const alarms = paragraphs.flatMap((text) =>
    secretSpans(text)
      .slice(0, 1)
      .map(([from, to]) => text.slice(from, to)),
  );
  console.log("Redaction");
  console.log(`  missed, with a prefix or a name beside them: ${misses(secretSpans, SECRETS)}`);
  console.log(`  missed, with nothing to mark them: ${misses(secretSpans, UNMARKED_SECRETS)}`);
  console.log(`  paragraphs of documentation with a find: ${alarms.length} of ${paragraphs.length}`);
  for (const alarm of alarms.slice(0, 10)) console.log(`    ${JSON.stringify(alarm.slice(0, 60))}`);
}
