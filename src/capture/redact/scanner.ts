import type { Span } from "./spans.ts";

type Preset = typeof import("@secretlint/secretlint-rule-preset-recommend");
type Rule = Preset["rules"][number];
type Context = Parameters<Rule["create"]>[0];
type Handlers = ReturnType<Rule["create"]>;

/** One reads files from disk, and one lets the text switch the others off. */
const NOT_FOR_PROSE = /-(?:gcp|filter-comments)$/;

let found: Span[] = [];
let handlers: Handlers[] | undefined;

/** What secretlint's recommended rules find. They are called directly, as its engine is asynchronous and large. */
export function scannerSpans(content: string): Span[] {
  handlers ??= loadRules();
  found = [];
  for (const handler of handlers) handler.file?.({ content, ext: "" } as Parameters<NonNullable<Handlers["file"]>>[0]);
  return found;
}

function loadRules(): Handlers[] {
  // Not imported, so that a commit whose words hold nothing like a token never loads them.
  const { rules }: Preset = require("@secretlint/secretlint-rule-preset-recommend");
  const context = {
    createTranslator: () => String,
    report: ({ range }: { range: Span }) => found.push(range),
  } as unknown as Context;
  return rules.filter(({ meta }) => !NOT_FOR_PROSE.test(meta.id)).map((rule) => rule.create(context, {}));
}
