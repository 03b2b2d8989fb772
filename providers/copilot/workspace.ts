import { headOf } from "../support/disk.ts";
import { stringIn } from "../support/json.ts";
import { absolute } from "../support/paths.ts";

/** The folder of the window that a stored file belongs to. Empty for several folders, none, or a remote's far side. */
export function workspaceFolderOf(file: string): string {
  const storage = /^.*\/workspaceStorage\/[^/]+/.exec(file)?.[0];
  const uri = storage ? stringIn(headOf(`${storage}/workspace.json`, 4096), "folder") : "";
  return absolute(uri.replace(/^vscode-remote:\/\/[^/]*/, "file://"));
}
