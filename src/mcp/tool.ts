import { z } from "zod";
import { type Repo, repoPath } from "../git/repo.ts";

export interface Call {
  /** Paths are from its root. */
  repo: Repo;
  /** What the client calls itself. */
  client: string;
}

export interface Tool<Input extends z.ZodType = z.ZodType> {
  /** Letters and underscores, which every client accepts. */
  name: string;
  /** Tells an agent when to call it. */
  description: string;
  input: Input;
  writes?: boolean;
  run(input: z.output<Input>, call: Call): Promise<object>;
}

export function tool<Input extends z.ZodType>(definition: Tool<Input>): Tool {
  return definition;
}

export const words = z.string().trim().min(1).max(2000);
export const texts = z.array(words).max(50).default([]);
export const path = z.string().min(1).max(1000).describe("A file or folder, from the repository's root");

export function limit(usual: number): z.ZodDefault<z.ZodNumber> {
  return z.number().int().min(1).max(50).default(usual).describe("How many to list");
}

/** Refuses one that leads out of the repository. */
export function optionalPath(repo: Repo, typed: string | undefined): string | undefined {
  return typed === undefined ? undefined : repoPath(repo, typed);
}
