import { expectValid } from "../support/schemas.ts";
import { shop } from "../support/shop.ts";

export const AGENT = { CLAUDECODE: "1" };

/** A shop whose team has these checks, trusted unless told otherwise. */
export function governed(checks: string, { trusted = true, files = {} } = {}) {
  const { box, agent } = shop({ ".why/checks.yml": `checks:\n${checks}\n`, ...files });
  if (trusted) box.git("why", "check", "--trust");
  return { box, agent };
}

export function stage(box, files) {
  for (const [file, content] of Object.entries(files)) box.write(file, content);
  box.git("add", "-A");
}

/** Stages the files and tries to commit. Says whether HEAD moved, and what the hooks printed. */
export function tryCommit(box, files, env = {}, args = ["-m", "Change"]) {
  stage(box, files);
  const before = box.git("rev-parse", "HEAD");
  const { status, stderr } = box.run("git", ["commit", "-q", ...args], { env });
  return { made: status === 0 && box.git("rev-parse", "HEAD") !== before, stderr };
}

export function checked(box, ...args) {
  return expectValid("check", JSON.parse(box.why("check", "--json", ...args).stdout));
}

/** Each finding as "check path:line". */
export function findings(box, ...args) {
  return checked(box, ...args).results.flatMap(({ name, findings }) =>
    findings.map(({ path, line }) => `${name} ${path}${line ? `:${line}` : ""}`),
  );
}

export const rule = (name, body) => `  ${name}: { ${body}, reason: It matters., fix: Mend it. }`;
