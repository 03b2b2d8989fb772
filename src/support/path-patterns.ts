/** A test of paths against patterns in gitignore syntax. Case counts unless `anyCase`. */
export function pathMatcher(patterns: readonly string[], anyCase: boolean = false): (path: string) => boolean {
  if (patterns.length === 0) return () => false;
  // Not imported, so that a commit without such patterns never loads it.
  const ignore: typeof import("ignore") = require("ignore");
  const matcher = ignore({ allowRelativePaths: true, ignorecase: anyCase }).add(patterns);
  return (path) => matcher.ignores(path);
}
