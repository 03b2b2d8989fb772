import { USER_KEYS } from "../../config/settings.ts";
import { commitFactsQuery } from "../../git/commit-state.ts";
import { configQuery } from "../../git/config.ts";
import { stagedFilesQuery } from "../../git/diff.ts";

/** What every commit asks git first. The hook's shell asks while Node is still starting. */
export const OPENING_QUERIES: readonly string[][] = [
  stagedFilesQuery(),
  commitFactsQuery("HEAD"),
  configQuery(USER_KEYS),
];
