import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { planFolder } from "../../record/plan/places.ts";
import { statIfPresent } from "../../support/files.ts";
import { decodeText } from "../../support/text.ts";
import type { Files } from "./to-plan.ts";

/** The first that exists is WhySpec's. */
export const ROOTS = ["whyspec", "gitwhy", ".gitwhy"];
/** In an exported change: the plan itself, for what WhySpec's files have no place for. */
export const OWN_COPY = "git-why.md";

const SEAL = /<!-- git-why: as exported beside ([\w ]+) -->\n?$/;

/** Where an imported change's files are kept as they were. */
export function originalsFolder(name: string): string {
  return `${planFolder(name)}/whyspec`;
}

/** Links are reported, never followed. */
export function readFolder(folder: string, onLink: (path: string) => void = String, below: string = ""): Files {
  if (!statIfPresent(join(folder, below))?.isDirectory()) return new Map();
  const files = readdirSync(join(folder, below), { withFileTypes: true }).flatMap((item): [string, Buffer][] => {
    const path = below + item.name;
    if (item.isFile()) return [[path, readFileSync(join(folder, path))]];
    if (item.isDirectory()) return item.name === ".git" ? [] : [...readFolder(folder, onLink, `${path}/`)];
    onLink(path);
    return [];
  });
  return new Map(files.sort(([a], [b]) => (a < b ? -1 : 1)));
}

/** The plan's text with a mark of itself and of each file beside it, by which a later edit of one shows. */
export function sealed(text: string, files: Files): Buffer {
  const marks = [...new Map([...files, [OWN_COPY, Buffer.from(text)]])].map(([path, bytes]) => markOf(path, bytes));
  return Buffer.from(`${text}<!-- git-why: as exported beside ${marks.sort().join(" ")} -->\n`);
}

/** The files that are still as an export wrote them. */
export function untouched(files: Files): Set<string> {
  const { text, marks } = unsealed(files);
  return new Set(
    [...files].flatMap(([path, bytes]) =>
      marks.includes(markOf(path, path === OWN_COPY ? Buffer.from(text) : bytes)) ? path : [],
    ),
  );
}

/** The plan that was exported as these files, if none of the others has changed, come or gone since. */
export function exportedPlan(files: Files): string | undefined {
  const { text, marks } = unsealed(files);
  return marks.length === files.size && untouched(files).add(OWN_COPY).size === files.size ? text : undefined;
}

/** Whatever git did to the line ends. */
export function isSame(one: Buffer | undefined, other: Buffer | undefined): boolean {
  return one && other
    ? one.equals(other) || (!one.includes(0) && withoutReturns(one) === withoutReturns(other))
    : one === other;
}

function unsealed(files: Files): { text: string; marks: string[] } {
  const text = decodeText(files.get(OWN_COPY) ?? Buffer.alloc(0));
  return { text: text.replace(SEAL, ""), marks: SEAL.exec(text)?.[1]?.split(" ") ?? [] };
}

function markOf(path: string, bytes: Buffer): string {
  return createHash("sha256")
    .update(`${path}\0${withoutReturns(bytes)}`)
    .digest("hex")
    .slice(0, 12);
}

function withoutReturns(bytes: Buffer | undefined): string {
  return bytes?.toString("latin1").replaceAll("\r\n", "\n") ?? "";
}
