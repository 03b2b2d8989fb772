import type { Search, Source } from "../provider.ts";
import { namesIn, sourceOf, statOf, statSince } from "../support/disk.ts";
import { homeOf, isNear } from "../support/paths.ts";
import { workspaceFolderOf } from "./workspace.ts";

export const TRANSCRIPTS = "GitHub.copilot-chat/transcripts";
const PRODUCTS = ["Code", "Code - Insiders", "VSCodium", "Code - OSS"];
const FLATPAKS = { "com.visualstudio.code": "Code", "com.vscodium.codium": "VSCodium" };

export function findChats(search: Search): Source[] {
  return userFolders(search).flatMap((user) => [
    ...namesIn(`${user}/workspaceStorage`, search).flatMap((hash) =>
      chatsOf(`${user}/workspaceStorage/${hash}`, search),
    ),
    ...recentIn(`${user}/globalStorage/emptyWindowChatSessions`, search.elsewhereSince, search),
  ]);
}

function userFolders(search: Search): string[] {
  const { env } = search;
  const home = homeOf(env);
  const inHome = (...paths: string[]): string[] => (home ? paths.map((path) => `${home}/${path}`) : []);
  const windowsUsers = env.WSL_DISTRO_NAME ? readableIn("/mnt/c/Users", search) : [];
  const settings = [
    ...[env.VSCODE_APPDATA, env.APPDATA, env.XDG_CONFIG_HOME].filter(Boolean),
    ...inHome(".config", "Library/Application Support"),
    ...windowsUsers.map((user) => `/mnt/c/Users/${user}/AppData/Roaming`),
  ];
  const products = [
    ...(env.VSCODE_PORTABLE ? [`${env.VSCODE_PORTABLE}/user-data`] : []),
    ...settings.flatMap((folder) => PRODUCTS.map((product) => `${folder}/${product}`)),
    ...inHome(...Object.entries(FLATPAKS).map(([id, product]) => `.var/app/${id}/config/${product}`)),
    ...inHome(".vscode-server/data", ".vscode-server-insiders/data"),
  ];
  return [...new Set(products)].map((product) => `${product}/User`);
}

/** Other people's profiles are closed, and that is no fault. */
function readableIn(folder: string, search: Search): string[] {
  const quiet = { ...search, report: (): void => undefined };
  return namesIn(folder, quiet).filter((user) => statOf(`${folder}/${user}/AppData/Roaming`, quiet));
}

function chatsOf(storage: string, search: Search): Source[] {
  const recent = ["chatSessions", TRANSCRIPTS].flatMap((name) => recentIn(`${storage}/${name}`, search.since, search));
  if (recent.length === 0) return [];
  const folder = workspaceFolderOf(storage);
  if (!folder) return recent;
  const near = isNear(folder, search.roots);
  return near
    ? recent.map((chat) => ({ ...chat, elsewhere: false }))
    : recent.filter((chat) => chat.modified >= search.elsewhereSince);
}

function recentIn(folder: string, since: number, search: Search): Source[] {
  const names = namesIn(folder, search);
  return names.flatMap((name) => {
    const stats =
      name.endsWith(".jsonl") || name.endsWith(".json") ? statSince(`${folder}/${name}`, since, search) : undefined;
    // A flat file is left behind when its session becomes a log.
    if (!stats || names.includes(`${name}l`)) return [];
    return sourceOf(name.slice(0, name.lastIndexOf(".")), `${folder}/${name}`, stats, true);
  });
}
