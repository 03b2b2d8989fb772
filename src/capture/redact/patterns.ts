import { messageOf, UserError } from "../../support/errors.ts";
import { userPattern } from "../../support/text.ts";
import { timeLimit } from "../../support/time-limit.ts";
import type { Span, SpanFinder } from "./spans.ts";

const PATTERN_TIME_MS = 3000;

/** Finds the matches of `why.redact`. A pattern that cannot be used is an error, so nothing goes out unchecked. */
export function patternSpans(sources: readonly string[], timeMs: number = PATTERN_TIME_MS): SpanFinder {
  const patterns = sources.filter(Boolean).map(compile);
  if (patterns.length === 0) return () => [];
  const limited = timeLimit(timeMs, "a why.redact pattern");
  return (text) =>
    limited(() =>
      patterns
        .flatMap((pattern) => [...text.matchAll(pattern)])
        .flatMap(({ 0: found, index }): Span[] => (found ? [[index, index + found.length]] : [])),
    );
}

function compile(source: string): RegExp {
  try {
    return userPattern(source, "gm");
  } catch (cause) {
    throw new UserError(`bad why.redact pattern: ${messageOf(cause)}`, {
      hint: "use JavaScript's syntax, and double each backslash in a config file",
      cause,
    });
  }
}
