import { posix } from "node:path";
import { pathMatcher } from "../../support/path-patterns.ts";
import type { Finding } from "../check.ts";

/** The files for which none of `targets` is among `candidates`. */
export function missingCompanions(
  files: readonly { path: string }[],
  targets: readonly string[],
  candidates: readonly string[],
  complaint: string,
): Finding[] {
  const exact = new Set(candidates);
  const known = new Map<string, boolean>();
  const isPresent = (target: string, path: string): boolean => {
    if (exact.has(filled(target, path))) return true;
    const pattern = filled(target, path, (part) => part.replace(/[\\*?[\]!#]/g, "\\$&"));
    if (!known.has(pattern)) {
      // Matching is slow, and a repository has many files.
      const name = target.includes("{name}") ? posix.parse(path).name : "";
      known.set(pattern, candidates.filter((it) => it.includes(name)).some(pathMatcher([pattern])));
    }
    return known.get(pattern) ?? false;
  };
  return files
    .filter(({ path }) => !targets.some((target) => isPresent(target, path)))
    .map(({ path }) => {
      const wanted = targets.map((target) => filled(target, path).replace(/^\//, ""));
      return { path, line: null, message: `${complaint} ${wanted.join(" or ")}` };
    });
}

function filled(target: string, path: string, escaped: (part: string) => string = String): string {
  const { dir, name, ext } = posix.parse(path);
  const parts: Record<string, string> = { dir, name, ext: ext.slice(1) };
  return target.replace(/\{(dir|name|ext)\}/g, (_, key: string) => escaped(parts[key] ?? "")).replaceAll("//", "/");
}
