// WhySpec's ctx_<id>.md: an optional header of bold labels, then tags that look like XML but are read by pattern.
import { oneLine } from "../../support/text.ts";

export interface Context {
  /** The header's labels and values. */
  header: [label: string, value: string][];
  title: string;
  story: string;
  reasoning: string;
  /** Each item in the parts that dashes set apart. */
  decisions: string[][];
  surprises: string[][];
  rejected: string[];
  tradeoffs: string[];
  files: string[];
  agent: string;
  tags: string;
  verification: string;
  risks: string;
}

const TAG =
  /<(?=\/?(?:context|title|story|reasoning|decisions|rejected|tradeoffs|files|agent|tags|verification|risks)>)|&(?=lt;|amp;)/g;
const NESTED = /<(decisions|rejected|tradeoffs)>.*?<\/\1>/gs;
const SURPRISES = /^[ \t#*]*Surprises\b.*\n((?:(?:[ \t]*\n)*[ \t]*[-*] .*(?:\n[ \t]+(?![-*] )\S.*)*(?:\n|$(?!\n)))+)/im;
const DASH = /\s+(?:—|--)\s+/;

export function parseContext(text: string): Context {
  const head = text.slice(0, Math.max(text.indexOf("<context>"), 0));
  const inside = (tag: string): string => new RegExp(`<${tag}>(.*?)</${tag}>`, "s").exec(text)?.[1] ?? "";
  const reasoning = inside("reasoning").replace(NESTED, "");
  return {
    header: [...head.matchAll(/^\*\*(.+?):\*\*[ \t]*(.*)$/gm)].map(([, label = "", value = ""]) => [
      label,
      value.trim(),
    ]),
    title: wordsIn(inside("title")),
    story: wordsIn(inside("story")),
    reasoning: wordsIn(reasoning.replace(SURPRISES, "")),
    decisions: itemsIn(inside("decisions")).map((item) => item.split(DASH)),
    surprises: itemsIn(SURPRISES.exec(reasoning)?.[1] ?? "").map((item) => item.split(DASH)),
    rejected: itemsIn(inside("rejected")),
    tradeoffs: itemsIn(inside("tradeoffs")),
    files: wordsIn(inside("files"))
      .split("\n")
      .filter(Boolean)
      .map((line) => line.replace(/^- /, "")),
    agent: wordsIn(inside("agent")),
    tags: wordsIn(inside("tags")),
    verification: wordsIn(inside("verification")),
    risks: wordsIn(inside("risks")),
  };
}

export function renderContext(context: Context): string {
  const inert = (text: string): string => text.replace(TAG, (char) => (char === "<" ? "&lt;" : "&amp;"));
  const tag = (name: string, ...parts: string[]): string => {
    const body = parts.filter(Boolean).join("\n\n");
    return body.includes("\n") || body.startsWith("- ")
      ? `<${name}>\n${body.replace(/^(?=.)/gm, "  ")}\n</${name}>`
      : `<${name}>${body}</${name}>`;
  };
  const list = (items: string[]): string => items.map((item) => `- ${inert(oneLine(item))}`).join("\n");
  // Only the last part may hold the dash that sets parts apart.
  const joined = (items: string[][]): string[] =>
    items.map((parts) =>
      parts.map((part, at) => (at < parts.length - 1 ? part.split(DASH).join(" - ") : part)).join(" — "),
    );
  const reasoning = tag(
    "reasoning",
    inert(context.reasoning),
    tag("decisions", list(joined(context.decisions))),
    tag("rejected", list(context.rejected)),
    tag("tradeoffs", list(context.tradeoffs)),
    context.surprises.length > 0 ? `Surprises:\n${list(joined(context.surprises))}` : "",
  );
  const plain = (...names: ("title" | "story" | "agent" | "tags" | "verification" | "risks")[]): string[] =>
    names.map((name) => tag(name, inert(context[name])));
  const body = [
    ...plain("title", "story"),
    reasoning,
    tag("files", inert(context.files.join("\n"))),
    ...plain("agent", "tags", "verification", "risks"),
  ];
  const header = context.header.map(([label, value]) => `**${label}:** ${inert(oneLine(value))}`);
  return `# ${inert(oneLine(context.title))}\n\n${header.join("\n")}\n\n---\n\n${tag("context", body.join("\n"))}\n`;
}

function wordsIn(text: string): string {
  const lines = text.split("\n").map((line) => line.trim());
  return lines
    .join("\n")
    .replace(/\n{3,}/g, "\n\n")
    .replace(/&(lt|amp);/g, (_, name) => (name === "lt" ? "<" : "&"))
    .trim();
}

function itemsIn(text: string): string[] {
  return wordsIn(text)
    .split(/^[-*] +/m)
    .map(oneLine)
    .filter(Boolean);
}
