import { pathMatcher } from "../support/path-patterns.ts";

/**
 * Gitignore syntax, and the habits of other tools: `./src`, `src\db`, `*.{js,ts}` and `a/, b/`.
 * Taken strictly they match nothing, and a rule that guards nothing looks like one that passes.
 */
export function typedPathMatcher(patterns: readonly string[]): (path: string) => boolean {
  return pathMatcher(
    patterns.flatMap((typed) => {
      const meant = expanded(typed).flatMap((it) => it.split(/,\s+/));
      return [...new Set([typed, ...meant.map(inGitsSpelling)])];
    }),
  );
}

export function inGitsSpelling(pattern: string): string {
  return pattern
    .replace(/\\(?=[\p{L}\p{N}_]|$)/gu, "/")
    .replace(/^(!?)\.\/?$/, "$1*")
    .replace(/^(!?)\.\//, "$1/");
}

function expanded(pattern: string): string[] {
  const [, before, choices, after] = /^(.*?)\{([^{}]*,[^{}]*)\}(.*)$/s.exec(pattern) ?? [];
  return choices?.split(",").flatMap((choice) => expanded(`${before}${choice.trim()}${after}`)) ?? [pattern];
}
