import type { Search, Source } from "../../providers/provider.ts";

/** What git-why asks of the process that holds a plugin. */
export type Question =
  { ask: "find"; search: Omit<Search, "report"> } | { ask: "read"; source: Source; cursor: unknown };
