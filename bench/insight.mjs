import { Client } from "@modelcontextprotocol/client";
import { StdioClientTransport } from "@modelcontextprotocol/client/stdio";
import { check, inStarts, ROUNDS, report, timed } from "./measure.mjs";

/** On the files and the folder that change most, which are the most work. */
export async function insight(scratch, nextQuery) {
  const files = JSON.parse(scratch.git("why", "risk", "--json", "-n", "50")).hotspots.map(({ path }) => path);
  const folder = files.find((path) => path.includes("/"))?.split("/")[0] ?? ".";
  let turn = 0;
  const nextFile = () => files[turn++ % Math.min(files.length, 5)];
  for (const [name, command, nextPath] of [
    ["risk FILE", "risk", nextFile],
    ["risk FOLDER", "risk", () => folder],
    ["related FILE", "related", nextFile],
    ["related FOLDER", "related", () => folder],
  ]) {
    report(name, inStarts(scratch, () => timed(() => scratch.git("why", command, nextPath()))).median, "starts", 4);
  }
  report(
    "risk of the whole repository",
    inStarts(scratch, () => timed(() => scratch.git("why", "risk"))).median,
    "starts",
  );
  report("search over MCP", await mcpSearch(scratch, nextQuery), "starts", 1);
}

async function mcpSearch(scratch, nextQuery) {
  const client = new Client({ name: "bench", version: "1" });
  await client.connect(
    new StdioClientTransport({ command: "git", args: ["why", "mcp"], cwd: scratch.root, env: scratch.env }),
  );
  const ratios = [];
  let found = 0;
  try {
    for (let round = 0; round <= ROUNDS; round++) {
      const began = performance.now();
      const reply = await client.callTool({ name: "search", arguments: { query: nextQuery() } });
      ratios.push((performance.now() - began) / timed(() => scratch.run("node", ["-e", "0"])));
      found += reply.structuredContent?.data.results.length ?? 0;
    }
  } finally {
    await client.close();
  }
  check(found > 0, "find anything over MCP");
  return ratios.slice(1).sort((a, b) => a - b)[ROUNDS >> 1];
}
