import { Client } from "@modelcontextprotocol/client";
import { StdioClientTransport } from "@modelcontextprotocol/client/stdio";
import { version } from "../../../package.json";
import type { Repo } from "../../git/repo.ts";
import { messageOf } from "../../support/errors.ts";
import { registrations } from "../agents/index.ts";
import { SERVER } from "../agents/registrations.ts";
import { type Finding, ok, warning } from "./finding.ts";

const PATIENCE = { timeout: 15_000 };

/** Starts the server as an agent would. Never by the command in a settings file, which may have been committed. */
export async function checkServer(repo: Repo): Promise<Finding[]> {
  const files = registrations(repo).map(({ path }) => path);
  const env = Object.fromEntries(
    Object.entries(repo.env).flatMap(([name, value]) => (value === undefined ? [] : [[name, value]])),
  );
  const client = new Client({ name: "git-why doctor", version });
  try {
    await client.connect(new StdioClientTransport({ ...SERVER, cwd: repo.root, env, stderr: "ignore" }), PATIENCE);
    const { tools } = await client.listTools(undefined, PATIENCE);
    const reply = await client.callTool({ name: "ping", arguments: {} }, PATIENCE);
    if (reply.isError) throw new Error(JSON.stringify(reply.content));
    const where =
      files.length > 0 ? `registered in ${files.join(", ")}` : "'git why init --agent NAME' registers it with an agent";
    return [ok("mcp", `the server answers, with ${tools.length} tools; ${where}`)];
  } catch (error) {
    return [
      warning(
        "mcp",
        `'git why mcp' does not answer: ${messageOf(error)}`,
        "put git-why and Node.js on the PATH that agents get",
      ),
    ];
  } finally {
    await client.close();
  }
}
