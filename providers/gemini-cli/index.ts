import type { Provider, Source } from "../provider.ts";
import { homeOf } from "../support/paths.ts";
import { findChats } from "./find.ts";

export const geminiCli: Provider = {
  name: "gemini-cli",
  find(search): Source[] {
    const home = search.env.GEMINI_CLI_HOME || homeOf(search.env);
    // The second is used under the sandbox of macOS.
    return findChats(home ? [`${home}/.gemini`, `${home}/.cache/.gemini`] : [], search);
  },
  read: (source, _, sink) => import("./read.ts").then(({ read }) => read(source, sink)),
  running: (env) => (env.GEMINI_CLI === "1" ? {} : undefined),
};
