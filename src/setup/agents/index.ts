import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { Repo } from "../../git/repo.ts";
import { UserError } from "../../support/errors.ts";
import { decodeText } from "../../support/text.ts";
import { TextFile } from "../../support/text-file.ts";
import { packageFolder } from "../launcher.ts";
import type { AgentName } from "./names.ts";
import { inJson, inToml, type Registrar, type Registration, SERVER } from "./registrations.ts";

const SKILLS = ["why-before-you-change", "why-plan", "why-debug"].map((name) => `skills/${name}/SKILL.md`);
const STDIO = { type: "stdio", ...SERVER };

/** `skills` is the folder above `skills/`, and `next` is what the user must still do. */
const AGENTS: Record<AgentName, { server?: Registrar; skills: string; next?: string }> = {
  "claude-code": {
    server: inJson([".mcp.json"], "mcpServers", STDIO),
    skills: ".claude",
    next: "Claude Code asks once whether to use the server.",
  },
  codex: {
    server: inToml(".codex/config.toml"),
    skills: ".agents",
    next: "Codex uses the server once you trust this project.",
  },
  copilot: { server: inJson([".vscode/mcp.json"], "servers", STDIO), skills: ".agents" },
  "copilot-cli": {
    server: inJson([".mcp.json"], "mcpServers", STDIO),
    skills: ".agents",
    next: "Copilot CLI uses the server once you trust this folder.",
  },
  cursor: { server: inJson([".cursor/mcp.json"], "mcpServers"), skills: ".agents" },
  "gemini-cli": {
    server: inJson([".gemini/settings.json"], "mcpServers"),
    skills: ".agents",
    next: "Gemini CLI uses the server when started in this folder, once you trust it.",
  },
  opencode: {
    server: inJson(["opencode.json", "opencode.jsonc"], "mcp", {
      type: "local",
      command: [SERVER.command, ...SERVER.args],
    }),
    skills: ".agents",
  },
  windsurf: {
    skills: ".agents",
    next: "Windsurf has no MCP settings for a project. Add the command 'git why mcp' to ~/.codeium/windsurf/mcp_config.json yourself.",
  },
};

/** Registers the server and installs the skills. If any file is in the way, none is changed. */
export function setUpAgents(repo: Repo, names: readonly AgentName[]): { changed: string[]; notes: string[] } {
  const agents = [...new Set(names)].map((name) => AGENTS[name]);
  const servers = new Map(agents.flatMap(({ server }) => server?.(repo) ?? []).map((it) => [it.path, it]));
  const skills = new Map(skillPaths(agents).map((path) => [path, new TextFile(repo, path)]));
  const foreign = [...servers.values()].find(({ state }) => state === "foreign");
  if (foreign)
    throw new UserError(`${foreign.path} has another server called 'why'`, { hint: "rename it, then try again" });
  const [absent, lacking] = [
    [...servers].filter(([, { state }]) => state === "absent"),
    [...skills].filter(([, { text }]) => text === ""),
  ];
  for (const add of absent.map(([, server]) => server.plan())) add();
  for (const [path, file] of lacking) file.write(skillText(path));
  return { changed: [...absent, ...lacking].map(([path]) => path), notes: agents.flatMap(({ next }) => next ?? []) };
}

/** What was edited by hand is `kept`. */
export function removeAgents(repo: Repo): { restored: string[]; kept: string[] } {
  const outcome = { restored: [] as string[], kept: [] as string[] };
  for (const server of registrations(repo)) outcome[server.remove() ? "restored" : "kept"].push(server.path);
  for (const path of skillPaths(Object.values(AGENTS))) {
    const file = unlessUnreadable(() => new TextFile(repo, path));
    if (file?.text === skillText(path)) file.write("");
    if (file?.text) outcome[file.text === skillText(path) ? "restored" : "kept"].push(path);
  }
  return outcome;
}

/** The files in which git-why is registered. */
export function registrations(repo: Repo): Registration[] {
  const found = Object.values(AGENTS).flatMap(({ server }) => unlessUnreadable(() => server?.(repo)) ?? []);
  return [...new Map(found.map((it) => [it.path, it])).values()].filter(({ state }) => state === "ours");
}

function unlessUnreadable<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}

function skillPaths(agents: readonly { skills: string }[]): string[] {
  return [...new Set(agents.flatMap(({ skills }) => SKILLS.map((skill) => `${skills}/${skill}`)))];
}

/** The package's own, for the one at `path` in the work tree. */
function skillText(path: string): string {
  return decodeText(readFileSync(join(packageFolder(), path.slice(path.indexOf("/") + 1))));
}
