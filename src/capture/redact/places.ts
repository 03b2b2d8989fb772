import { homeOf } from "../../../providers/support/paths.ts";
import type { Repo } from "../../git/repo.ts";
import { escapeRegExp } from "../../support/text.ts";

const MAY_NAME_HOME = /home|users|\/root\//i;
const HOME_FOLDERS = [
  // A Windows account may have spaces in its name, which shows when a path goes on after it.
  /(?:(?<![\w])[a-z]:|\/mnt\/[a-z]|\/cygdrive\/[a-z]|(?<![\w.-])\/[a-z])[\\/]+Users[\\/]+(?:[\w.-]+(?: [\w.-]+){1,2}(?=[\\/])|[^\s\\/`'",;:)\]]+)/gi,
  /(?<![\w.@\])-])(?:\/(?:var|usr|export|private|System\/Volumes\/Data))?\/(?:home|Users)\/[^\s/`'",;:)\]]+|(?<![\w.@\])-])\/root(?=\/)/g,
  // Agents name their own folders after a path.
  /(?<![\w-])-?(?:-home|Users|[A-Z]--Users)-[A-Za-z][\w.]*(?=-\w+-)/g,
];

/** Makes paths in this work tree relative, and starts those in anyone's home folder with `~`. */
export function withoutPrivatePlaces({ root, env }: Repo): (text: string) => string {
  const home = homeOf(env) ?? "";
  const [inRoot, inHome] = [replacer(root, "."), replacer(home, "~")];
  return (text) => {
    const own = inHome(inRoot(text));
    return MAY_NAME_HOME.test(own) ? HOME_FOLDERS.reduce((rest, folder) => rest.replace(folder, "~"), own) : own;
  };
}

function replacer(folder: string, short: "." | "~"): (text: string) => string {
  const segments = folder.split(/[\\/]+/);
  const name = segments.findLast(Boolean);
  // A folder such as `/app` is also a common route or word, and tells nothing about its owner.
  if (!name || segments.filter(Boolean).length < 2) return (text) => text;
  let pattern: RegExp | undefined;
  return (text) => {
    if (!text.includes(name)) return text;
    pattern ??= new RegExp(
      `(?:file://)?${segments.map(escapeRegExp).join("[\\\\/]+")}(?![\\w-]|\\.\\w)([\\\\/]+)?`,
      "g",
    );
    return text.replace(pattern, (_, slash?: string) => (short === "." && slash ? "" : short + (slash ?? "")));
  };
}
