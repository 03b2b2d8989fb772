import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import Ajv from "ajv/dist/2020";
import addFormats from "ajv-formats";
import { expect } from "vitest";
import { projectRoot } from "./sandbox.ts";

const folder = join(projectRoot, "spec/schemas");
const ajv = addFormats(new Ajv({ allErrors: true, allowUnionTypes: true }));
for (const name of readdirSync(folder)) ajv.addSchema(JSON.parse(readFileSync(join(folder, name), "utf8")), name);

export function isValid(schema: string, value: unknown) {
  return ajv.validate(`${schema}.json`, value);
}

/** Gives the value back, once it is known to fit spec/schemas/SCHEMA.json. */
export function expectValid<T>(schema: string, value: T): T {
  expect(isValid(schema, value), ajv.errorsText()).toBe(true);
  return value;
}
