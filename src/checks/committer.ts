import { providers } from "../../providers/index.ts";
import { listSetting } from "../config/settings.ts";
import type { Repo } from "../git/repo.ts";
import { UserError } from "../support/errors.ts";
import { isSwitchedOn } from "../support/text.ts";

export const COMMITTERS = ["human", "agent", "ci"] as const;
export type Committer = (typeof COMMITTERS)[number];

export interface Detection {
  committer: Committer;
  /** Its name as entries spell it, where the evidence tells. */
  agent: string | null;
  /** Only a variable's name is ever given, as the environment holds keys. */
  evidence: { source: "override" | "agent-mode" | "agent" | "team" | "ci" | "none"; variable: string | null };
}

const CI_VARIABLES = [
  ...["GITHUB_ACTIONS", "GITLAB_CI", "CIRCLECI", "BUILDKITE", "JENKINS_URL", "TF_BUILD", "TEAMCITY_VERSION"],
  ...["BITBUCKET_BUILD_NUMBER", "CODEBUILD_BUILD_ID", "DRONE", "TRAVIS", "APPVEYOR", "CI"],
];

/** `person` is taken for `human`. */
export function committerNamed(word: string): Committer | undefined {
  const name = word.trim().toLowerCase();
  return name === "person" ? "human" : COMMITTERS.find((known) => known === name);
}

export async function detect(repo: Repo): Promise<Detection> {
  return detectCommitter(repo.env, await listSetting(repo, "why.agentvariable"));
}

/** Who is committing. `teamVariables` are NAME or NAME=VALUE. A missing terminal is no evidence: GUI clients have none. */
export function detectCommitter(env: NodeJS.ProcessEnv, teamVariables: readonly string[]): Detection {
  const running = runningAgent(env);
  const found = (committer: Committer, source: Detection["evidence"]["source"], variable?: string): Detection => ({
    committer,
    agent: (committer === "agent" && running?.name) || null,
    evidence: { source, variable: variable ?? null },
  });
  const isOn = (setting: string): boolean => {
    const [name = "", value] = setting.split(/=(.*)/s);
    return value === undefined ? isSwitchedOn(env[name]) : env[name] === value;
  };
  if (env.GIT_WHY_COMMITTER) return found(overridden(env.GIT_WHY_COMMITTER), "override", "GIT_WHY_COMMITTER");
  if (/^(1|true)$/i.test(env.AGENT_MODE ?? "")) return found("agent", "agent-mode", "AGENT_MODE");
  if (running) return found("agent", "agent", running.variable);
  // Several agents set this one to their own name, so it also tells of those that are not read.
  if (isOn("AI_AGENT")) return found("agent", "agent", "AI_AGENT");
  const listed = teamVariables.find(isOn);
  if (listed) return found("agent", "team", listed.split("=", 1)[0]);
  const ci = CI_VARIABLES.find(isOn);
  return ci ? found("ci", "ci", ci) : found("human", "none");
}

function overridden(word: string): Committer {
  const committer = committerNamed(word);
  if (committer) return committer;
  throw new UserError(`bad value '${word}' for GIT_WHY_COMMITTER`, { hint: `use one of: ${COMMITTERS.join(", ")}` });
}

function runningAgent(env: NodeJS.ProcessEnv): { name: string; variable?: string } | undefined {
  const provider = providers.find(({ running }) => running?.(env));
  const variable = provider && Object.keys(env).find((name) => provider.running?.({ [name]: env[name] }));
  return provider && { name: provider.name, variable };
}
