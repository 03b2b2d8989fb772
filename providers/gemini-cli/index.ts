import { existsSync } from "node:fs";
import type { Provider, Source } from "../provider.ts";
import { homeOf } from "../support/paths.ts";

export const geminiCli: Provider = {
  name: "gemini-cli",
  async find(search): Promise<Source[]> {
    const home = search.env.GEMINI_CLI_HOME || homeOf(search.env);
    // The second is used under the sandbox of macOS.
    const bases = (home ? [`${home}/.gemini`, `${home}/.cache/.gemini`] : []).filter((base) =>
      existsSync(`${base}/tmp`),
    );
    return bases.length > 0 ? (await import("./find.ts")).findChats(bases, search) : [];
  },
  read: (source, _, sink) => import("./read.ts").then(({ read }) => read(source, sink)),
  running: (env) => (env.GEMINI_CLI === "1" ? {} : undefined),
};
