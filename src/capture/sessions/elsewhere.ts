import type { Source } from "../../../providers/provider.ts";
import { type LogCursor, readLog } from "../../../providers/support/lines.ts";
import { SessionCache } from "./cache.ts";
import type { Reading } from "./cached-source.ts";

interface Scan {
  /** The source's version and the names looked for. */
  version: string;
  names: string;
  cursor: LogCursor<{ named: boolean }>;
}

/** Whether a session that began in another folder ever names a root. One that does not is never parsed. */
export function namesRoot(source: Source, roots: string[], { cache, deadline }: Reading): boolean {
  // Only the plain start of a name, since JSON can spell the rest in several ways.
  const names = [...new Set(roots.map((root) => /^[\w.-]*/.exec(root.slice(root.lastIndexOf("/") + 1))?.[0]))].join(
    "|",
  );
  const key = `${SessionCache.keyOf(source)}-scan`;
  const cached = cache.read<Scan>(key);
  const known = cached?.names === names ? cached : undefined;
  if (known && (known.cursor.state.named || known.version === source.version)) return known.cursor.state.named;

  const mention = new RegExp(`(?:/|\\\\\\\\)(?:${names.replaceAll(".", "\\.")})(?![\\w-])`, "i");
  let named = false;
  let late = false;
  const shouldStop = (): boolean => {
    late = Date.now() > deadline;
    return named || late;
  };
  const cursor = readLog(
    source.file,
    known?.cursor,
    { restart: () => undefined, shouldStop },
    {
      start: () => ({ named: false }),
      open: (state) => (line) => {
        named ||= mention.test(line.raw());
        state.named = named;
        return true;
      },
    },
  );
  const scan: Scan = { version: late ? "" : source.version, names, cursor };
  cache.write(key, scan);
  return named || late;
}
