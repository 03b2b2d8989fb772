import type { Search, Source } from "../provider.ts";
import { headOf, namesIn, sourceOf, statOf, statSince } from "../support/disk.ts";
import { stringIn } from "../support/json.ts";
import { isNear } from "../support/paths.ts";
import { launchFolderOf } from "./project.ts";

export function findChats(bases: string[], search: Search): Source[] {
  const projects = bases.flatMap((base) => namesIn(`${base}/tmp`, search).map((name) => `${base}/tmp/${name}`));
  return projects.flatMap((project) => {
    const names = namesIn(`${project}/chats`, search);
    // Resuming a chat of the older form copies it to a log of the same name.
    const chats = names.filter((name) => /\.jsonl?$/.test(name) && (name.endsWith("l") || !names.includes(`${name}l`)));
    const recent = chats.flatMap((name) => {
      const stats = statSince(`${project}/chats/${name}`, search.since, search);
      return stats ? [{ file: `${project}/chats/${name}`, stats }] : [];
    });
    const launch = recent.length > 0 ? launchFolderOf(project) : "";
    const near = launch !== "" && isNear(launch, search.roots);
    return recent.flatMap(({ file, stats }) => {
      // Early versions do not say where they ran, so their chats are searched for the repository's name.
      if (!near && launch && stats.mtimeMs < search.elsewhereSince) return [];
      const id =
        stringIn(headOf(file, 512), "sessionId") || file.slice(file.lastIndexOf("/") + 1).replace(/\.jsonl?$/, "");
      const subagents = names.includes(id) ? subagentsIn(`${project}/chats/${id}`, id, !near, search) : [];
      return [sourceOf(id, file, stats, !near), ...subagents];
    });
  });
}

function subagentsIn(folder: string, id: string, elsewhere: boolean, search: Search): Source[] {
  return namesIn(folder, search).flatMap((name) => {
    const stats = /\.jsonl?$/.test(name) ? statOf(`${folder}/${name}`, search) : undefined;
    return stats ? sourceOf(id, `${folder}/${name}`, stats, elsewhere) : [];
  });
}
