/** A stretch of text to take out, from its first offset to just past its last. */
export type Span = readonly [start: number, end: number];

export type SpanFinder = (text: string) => Span[];

export const REDACTED = "[redacted]";

/** Where `pattern` matches. If it has a group, that is the secret, and it must end where the match does. */
export function spansOf(text: string, pattern: RegExp, isSecret: (found: string) => boolean = Boolean): Span[] {
  return [...text.matchAll(pattern)].flatMap((match): Span[] => {
    const secret = match[1] ?? match[0];
    const end = match.index + match[0].length;
    return isSecret(secret) ? [[end - secret.length, end]] : [];
  });
}

/** Every rule has seen the whole text, so that one rule's mask never hides half a secret from another. */
export function masked(text: string, spans: readonly Span[]): string {
  let result = "";
  let done = 0;
  for (const [start, end] of spans.toSorted((a, b) => a[0] - b[0])) {
    if (start > done || result === "") result += text.slice(done, start) + REDACTED;
    done = Math.max(done, end);
  }
  return result + text.slice(done);
}
