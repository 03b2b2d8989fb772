import { type ConfigValues, parseConfig, readConfig } from "../git/config.ts";
import { readObjects } from "../git/objects.ts";
import type { Repo } from "../git/repo.ts";
import { readPolicyFile } from "../git/sparse.ts";
import { messageOf, UserError } from "../support/errors.ts";
import { decodeText } from "../support/text.ts";

export const TEAM_SETTINGS_FILE = ".why/config";

export type Layout = "files" | "fragments";

export interface Settings {
  layout: Layout;
  trailers: "on" | "off" | "require";
  qac: 1 | 2;
  /** Whether a person's words may be stored. */
  prompts: boolean;
  transcripts: boolean;
  /** Extra patterns to redact: the team's, then the user's. */
  redact: string[];
  /** The user's alone, as it reaches a host. */
  sharpen: boolean;
  message: MessageStyle;
}

/** Git's own settings for commit messages. */
export interface MessageStyle {
  /** What starts a comment line, or "auto". */
  comment: string;
  cleanup: string;
  utf8: boolean;
  signed: boolean;
}

interface Source {
  name: string;
  values: ConfigValues;
}

export const USER_KEYS =
  "^(why\\.|branch\\..*\\.why(plan|debug)$|core\\.comment(char|string)$|commit\\.(cleanup|gpgsign)$|i18n\\.commitencoding$)";
const YES = ["true", "yes", "on", "1"];
const NO = ["false", "no", "off", "0", ""];

/** The team's policy with the user's `git config why.*` on top. A bad value is an error, never a default. */
export async function loadSettings(repo: Repo): Promise<Settings> {
  const [team, user] = await Promise.all([readTeamSettings(repo), readConfig(repo, USER_KEYS)]);
  const sources: Source[] = [
    { name: "git config", values: user },
    { name: TEAM_SETTINGS_FILE, values: team },
  ];
  for (const source of sources) refuseMisspeltOptOut(source);
  return {
    layout: choose<Layout>(sources, "why.layout", [
      ["files", ["files"]],
      ["fragments", ["fragments"]],
    ]),
    trailers: choose<Settings["trailers"]>(sources, "why.trailers", [
      ["on", YES],
      ["off", NO],
      ["require", ["require"]],
    ]),
    qac: choose<Settings["qac"]>(sources, "why.qac", [
      [1, ["1", "1.0"]],
      [2, ["2", "2.0"]],
    ]),
    prompts: choose(sources, "why.prompts", [
      [true, YES],
      [false, NO],
    ]),
    transcripts: choose(sources, "why.transcripts", [
      [false, NO],
      [true, YES],
    ]),
    redact: [...(team.get("why.redact") ?? []), ...(user.get("why.redact") ?? [])],
    sharpen: choose(sources.slice(0, 1), "why.sharpen", [
      [false, NO],
      [true, YES],
    ]),
    message: {
      comment: (user.get("core.commentstring") ?? user.get("core.commentchar"))?.at(-1) || "#",
      cleanup: user.get("commit.cleanup")?.at(-1) ?? "default",
      signed: !NO.includes(user.get("commit.gpgsign")?.at(-1)?.toLowerCase() ?? ""),
      utf8: /^utf-?8$/i.test(user.get("i18n.commitencoding")?.at(-1) ?? "utf8"),
    },
  };
}

const TEAM_KEYS = ["layout", "trailers", "qac", "prompts", "transcripts", "redact", "agentvariable", "reviewpath"].map(
  (name) => `why.${name}`,
);
const OWN_KEYS = [
  ...["plugin", "endpoint", "model", "embedmodel", "keyvariable", "timeout", "sharpen", "sharpentimeout"],
  ...["inputprice", "outputprice", "embedprice"],
].map((name) => `why.${name}`);

/** Keys that are misspelled, or in the team's file although only the user may set them. */
export async function unknownSettings(repo: Repo): Promise<string[]> {
  const [team, user] = [await readTeamSettings(repo), await readConfig(repo, "^why\\.")];
  return [
    ...[...team.keys()].filter((key) => !TEAM_KEYS.includes(key)).map((key) => `${key} in ${TEAM_SETTINGS_FILE}`),
    ...[...user.keys()]
      .filter((key) => ![...TEAM_KEYS, ...OWN_KEYS].includes(key))
      .map((key) => `${key} in git config`),
  ];
}

/** Every value of a key that may be repeated: the team's, then the user's. */
export async function listSetting(repo: Repo, key: string): Promise<string[]> {
  const sources = await Promise.all([readTeamSettings(repo), readConfig(repo, USER_KEYS)]);
  return sources.flatMap((values) => values.get(key) ?? []).filter(Boolean);
}

/** Never from the team's file: nothing committed may make git-why run code. */
export async function pluginModules(repo: Repo): Promise<string[]> {
  return ((await readConfig(repo, USER_KEYS)).get("why.plugin") ?? []).filter(Boolean);
}

/** From the work tree, or as a `commit` has them. */
export async function readTeamSettings(repo: Repo, commit?: string): Promise<ConfigValues> {
  const bytes = commit
    ? (await readObjects(repo, [`${commit}:${TEAM_SETTINGS_FILE}`]))[0]?.content
    : readPolicyFile(repo, TEAM_SETTINGS_FILE);
  if (!bytes) return new Map();
  try {
    return await parseConfig(repo, decodeText(bytes));
  } catch (cause) {
    throw new UserError(messageOf(cause).replace("standard input", TEAM_SETTINGS_FILE), {
      hint: "the file uses git's config format: a [why] line, then 'key = value' lines",
      cause,
    });
  }
}

/** Other unknown keys may be a later version's, but these would publish what someone meant to keep out. */
function refuseMisspeltOptOut({ name, values }: Source): void {
  for (const [slip, key] of [
    ["why.prompt", "why.prompts"],
    ["why.redacts", "why.redact"],
  ] as const) {
    if (values.has(slip)) throw new UserError(`unknown key ${slip} in ${name}`, { hint: `it is spelt ${key}` });
  }
}

type Choice<T> = [value: T, spellings: string[]];

/** The first choice is the default. */
function choose<T>(sources: Source[], key: string, choices: [Choice<T>, ...Choice<T>[]]): T {
  const source = sources.find(({ values }) => values.has(key));
  const given = source?.values.get(key)?.at(-1);
  if (!source || given === undefined) return choices[0][0];
  const choice = choices.find(([, spellings]) => spellings.includes(given.trim().toLowerCase()));
  if (choice) return choice[0];
  throw new UserError(`bad value '${given}' for ${key} in ${source.name}`, {
    hint: `use one of: ${choices.map(([value]) => value).join(", ")}`,
  });
}
