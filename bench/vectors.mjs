// What 80,000 cached vectors add to a search. They are random, and a server on loopback stands in for the model:
// this measures time, never the quality of a ranking.
import { fork } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:http";
import { createRequire } from "node:module";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";
import { projectRoot } from "../scripts/scratch.mjs";
import { seededRandom } from "./generated-history.mjs";
import { check, inStarts, report, timed } from "./measure.mjs";

const [COUNT, DIMENSIONS, MODEL] = [80_000, 1536, "bench"];
const random = seededRandom();
const randomVector = () => Array.from({ length: DIMENSIONS }, () => random() - 0.5);

export async function vectorSearch(scratch, nextQuery) {
  console.log(`${COUNT} vectors of ${DIMENSIONS} dimensions`);
  fillCache(scratch);
  // In a process of its own, as the samples block this one.
  const server = fork(fileURLToPath(import.meta.url));
  try {
    const [port] = await once(server, "message");
    scratch.git("config", "why.endpoint", `http://127.0.0.1:${port}/v1`);
    scratch.git("config", "why.embedModel", MODEL);
    const search = (query, ...options) => JSON.parse(scratch.git("why", "search", "--json", ...options, "--", query));
    const { median } = inStarts(scratch, () => {
      const query = nextQuery();
      const hybrid = timed(() => check(search(query).ranking === "hybrid", "use the vectors"));
      return hybrid - timed(() => search(query, "--offline"));
    });
    report("added to a search, the call for the query's vector included", median, "starts", 4);
  } finally {
    server.kill();
  }
}

function fillCache(scratch) {
  const outfile = join(scratch.folder, "vectors.cjs");
  const contents = ["vectors", "vector-files", "vector-math"].map((name) => `export * from "./${name}.ts";`).join("");
  buildSync({
    stdin: { contents, resolveDir: join(projectRoot, "src/history/models") },
    bundle: true,
    platform: "node",
    outfile,
  });
  const { Vectors, quantised, vectorFolder } = createRequire(import.meta.url)(outfile);
  const vectors = new Vectors(vectorFolder({ commonDir: join(scratch.root, ".git") }, MODEL));
  const commits = scratch.git("rev-list", "HEAD").trim().split("\n");
  for (let first = 0; first < COUNT; first += 1000) {
    const rows = Array.from({ length: 1000 }, (_, at) => first + at).map((row) => {
      return {
        key: row.toString(16).padStart(24, "0"),
        commit: commits[row % commits.length],
        values: quantised(randomVector()),
      };
    });
    vectors.append(rows);
  }
}

if (process.send && process.argv[1] === fileURLToPath(import.meta.url)) {
  const server = createServer((request, response) => {
    request.resume().on("end", () => {
      response.setHeader("content-type", "application/json");
      response.end(JSON.stringify({ data: [{ index: 0, embedding: randomVector() }] }));
    });
  });
  server.listen(0, "127.0.0.1", () => process.send(server.address().port));
}
