// Where each agent looks for a project's MCP servers, and how ours is written there.
import { existsSync } from "node:fs";
import { isDeepStrictEqual } from "node:util";
import { parse as parseToml } from "smol-toml";
import { fields } from "../../../providers/support/json.ts";
import type { Repo } from "../../git/repo.ts";
import { messageOf, UserError } from "../../support/errors.ts";
import { TextFile } from "../../support/text-file.ts";
import { JsonFile } from "../json-file.ts";

export interface Registration {
  path: string;
  /** Whether a server called `why` is there, and is git-why. */
  state: "absent" | "ours" | "foreign";
  /** Gives the step that adds it, or throws if it cannot be added. */
  plan(): () => void;
  /** False when it was changed by hand and must go the same way. */
  remove(): boolean;
}

export type Registrar = (repo: Repo) => Registration;

const NAME = "why";
/** No path of one machine, since the file is committed. */
export const SERVER = { command: "git", args: ["why", "mcp"] };
const TOML_BLOCK = `[mcp_servers.${NAME}]\ncommand = "git"\nargs = ["why", "mcp"]\n`;

export function inJson(paths: [string, ...string[]], parent: string, entry: object = SERVER): Registrar {
  return (repo): Registration => {
    const path = paths.find((it) => existsSync(`${repo.root}/${it}`)) ?? paths[0];
    const file = new JsonFile(repo, path, parent);
    return {
      path,
      state: stateOf(fields(file.settings[parent])[NAME]),
      plan: (): (() => void) => (): void => file.add(NAME, entry),
      remove(): boolean {
        file.remove([NAME]);
        return true;
      },
    };
  };
}

/** No TOML library keeps comments, so the table is added and removed as text, and the outcome is checked. */
export function inToml(path: string): Registrar {
  return (repo): Registration => {
    const file = new TextFile(repo, path);
    const serverIn = (text: string): unknown => {
      try {
        return fields(parseToml(text).mcp_servers)[NAME];
      } catch (cause) {
        throw new UserError(`${path}: ${messageOf(cause).split("\n", 1)[0]}`, {
          hint: "mend it, or add the server by hand",
          cause,
        });
      }
    };
    return {
      path,
      state: stateOf(serverIn(file.text)),
      plan(): () => void {
        const text = file.text ? `${file.text}\n${TOML_BLOCK}` : TOML_BLOCK;
        serverIn(text);
        return (): void => file.write(text);
      },
      remove(): boolean {
        const isAsWritten =
          file.text.includes(TOML_BLOCK) && isDeepStrictEqual({ ...fields(serverIn(file.text)) }, SERVER);
        if (isAsWritten)
          file.write(file.text.replace(file.text.endsWith(`\n${TOML_BLOCK}`) ? `\n${TOML_BLOCK}` : TOML_BLOCK, ""));
        return isAsWritten;
      },
    };
  };
}

function stateOf(entry: unknown): Registration["state"] {
  if (entry === undefined) return "absent";
  const { command, args = [] } = fields(entry);
  return /\bgit[ -]why mcp$/.test([command, args].flat().join(" ")) ? "ours" : "foreign";
}
