const ESCAPES: Record<string, string> = { a: "\x07", b: "\b", f: "\f", n: "\n", r: "\r", t: "\t", v: "\v" };

/** Names `paths` exactly while they fit on any system's command line, and else their top folders or everything. */
export function literalPathspecs(paths: readonly string[]): string[] {
  const fits = (names: readonly string[]): boolean => names.join(" ").length + names.length * 10 < 20_000;
  const tops = [...new Set(paths.map((path) => path.split("/", 1)[0] ?? path))];
  // A name that is not UTF-8 cannot be passed back to git.
  const usable = [paths, tops].find((names) => fits(names) && !names.some((name) => name.includes("\uFFFD")));
  return (usable ?? []).map((name) => `:(literal)${name}`);
}

/** The root is "". */
export function isAtOrBelow(path: string, folder: string): boolean {
  return folder === "" || (path.startsWith(folder) && (path.length === folder.length || path[folder.length] === "/"));
}

export function isAtOrBelowAny(places: ReadonlySet<string>): (path: string) => boolean {
  const test = (path: string): boolean =>
    places.has(path) || (path !== "" && test(path.slice(0, Math.max(path.lastIndexOf("/"), 0))));
  return test;
}

/** A path as git prints it where `-z` is not to be had. */
export function unquotePath(printed: string): string {
  if (!printed.startsWith('"')) return printed;
  return printed.slice(1, -1).replace(/\\([0-7]{3}|.)/g, (_, code: string) => {
    return code.length === 3 ? String.fromCharCode(Number.parseInt(code, 8)) : (ESCAPES[code] ?? code);
  });
}
