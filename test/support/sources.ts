import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { projectRoot } from "./sandbox.ts";

/** Every file of the product's own TypeScript, by its path from the project's root. */
export const sources = ["src", "providers"].flatMap((top) => {
  const files = readdirSync(join(projectRoot, top), { recursive: true }).filter((name) => name.endsWith(".ts"));
  return files.map((name) => ({ file: join(top, name), text: readFileSync(join(projectRoot, top, name), "utf8") }));
});
