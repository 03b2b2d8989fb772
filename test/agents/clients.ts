// How to start each real client offline, and how its model asks for an edit or a command.
import { readdirSync } from "node:fs";
import { join } from "node:path";

export const PORT = 8787;
const MODEL_URL = `http://127.0.0.1:${PORT}`;

const claude = {
  tool: "claude-code",
  mainTool: "Edit",
  env: {
    ANTHROPIC_BASE_URL: MODEL_URL,
    ANTHROPIC_API_KEY: "dummy-key",
    CLAUDE_CODE_DISABLE_NONESSENTIAL_TRAFFIC: "1",
    CLAUDE_CODE_DISABLE_OFFICIAL_MARKETPLACE_AUTOINSTALL: "1",
    DISABLE_TELEMETRY: "1",
    DISABLE_ERROR_REPORTING: "1",
    DISABLE_AUTOUPDATER: "1",
  },
  settings: (root) => ({
    ".claude.json": JSON.stringify({
      hasCompletedOnboarding: true,
      customApiKeyResponses: { approved: ["dummy-key"] },
      projects: { [root]: { hasTrustDialogAccepted: true } },
    }),
  }),
  command(modules, prompt, { interactive, resume }) {
    // The install script that would link the native program was not run.
    const scope = join(modules, "@anthropic-ai");
    const native = readdirSync(scope).find((name) => name.startsWith("claude-code-"));
    // A terminal session would start in auto mode, whose classifier the scripted model does not play.
    const flags = [...(interactive ? ["--permission-mode", "default"] : ["-p"]), ...(resume ? ["--continue"] : [])];
    return [join(scope, native, "claude"), ...flags, prompt, "--allowedTools", "Read,Edit,Bash,mcp__why"];
  },
  edit: (say, file_path, old_string, new_string) => [
    { tool: "Read", input: { file_path } },
    { say, tool: "Edit", input: { file_path, old_string, new_string } },
  ],
  shell: (command) => ({ tool: "Bash", input: { command, description: "Run" } }),
  why: (name, input) => ({ tool: `mcp__why__${name}`, input }),
};

const script = (tool, input) => ({ tool: "exec", input: `text(await tools.${tool}(${JSON.stringify(input)}));` });

const codex = {
  tool: "codex",
  mainTool: "exec",
  env: { MOCK_API_KEY: "dummy-key" },
  settings: (root) => ({
    ".codex/config.toml": `
      model_provider = "mock"
      check_for_update_on_startup = false
      web_search = "disabled"
      model_providers.mock = { name = "mock", base_url = "${MODEL_URL}/v1", wire_api = "responses", env_key = "MOCK_API_KEY" }
      analytics.enabled = false
      feedback.enabled = false
      otel = { exporter = "none", trace_exporter = "none", metrics_exporter = "none" }
      projects.${JSON.stringify(root)}.trust_level = "trusted"
      [features]
      plugins = false
      apps = false
      remote_plugin = false
      daemon_auto_start = false
      daemon_updates = false
      in_app_updates = false
      api_key_model_discovery = false
    `,
  }),
  command: (modules, prompt, { interactive, resume }) => [
    join(modules, ".bin/codex"),
    ...(interactive ? [] : ["exec"]),
    ...(resume ? ["resume", "--last"] : []),
    // Its own sandbox makes .git read-only.
    "--dangerously-bypass-approvals-and-sandbox",
    prompt,
  ],
  edit: (say, file, from, to) => [
    { say, ...script("apply_patch", `*** Begin Patch\n*** Update File: ${file}\n@@\n-${from}\n+${to}\n*** End Patch`) },
  ],
  shell: (cmd) => script("exec_command", { cmd, login: false }),
  why: (name, input) => script(`mcp__why__${name}`, input),
};

const copilot = {
  tool: "copilot-cli",
  mainTool: "edit",
  env: {
    COPILOT_OFFLINE: "true",
    COPILOT_AUTO_UPDATE: "false",
    COPILOT_PROVIDER_BASE_URL: `${MODEL_URL}/v1`,
    COPILOT_PROVIDER_API_KEY: "dummy",
    COPILOT_MODEL: "claude-sonnet-4.5",
  },
  settings: (root) => ({ ".copilot/config.json": JSON.stringify({ trusted_folders: [root], trustedFolders: [root] }) }),
  command: (modules, prompt, { interactive, resume }) => [
    join(modules, ".bin/copilot"),
    "--allow-all-tools",
    ...(resume ? ["--continue"] : []),
    interactive ? "-i" : "-p",
    prompt,
  ],
  edit: (say, path, old_str, new_str) => [{ say, tool: "edit", input: { path, old_str, new_str } }],
  shell: (command) => ({ tool: "bash", input: { command, description: "Run" } }),
  why: (name, input) => ({ tool: `why-${name}`, input }),
};

export const CLIENTS = [claude, codex, copilot];
