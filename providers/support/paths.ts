import { posix } from "node:path";

const ON_WINDOWS = /^(?:\/?[A-Za-z]:(?:[\\/]|$)|\\\\)/;

/** A path or file URL from a session, made absolute and spelled as git does: `/home/a/b`, `C:/a/b`, `//host/a`. */
export function absolute(path: string, cwd: string = ""): string {
  const plain = path.startsWith("file://") ? pathOfUrl(path) : path;
  const windows = ON_WINDOWS.test(plain) || ON_WINDOWS.test(cwd) || cwd.startsWith("//");
  const slashed = windows ? plain.replace(/^\\\\\?\\|^\/(?=[A-Za-z]:)/, "").replaceAll("\\", "/") : plain;
  const whole = !cwd || /^(?:[A-Za-z]:)?\//.test(slashed) ? slashed : `${cwd}/${slashed}`;
  if (!whole) return "";
  const tidy = /\/\.|\/\/|\/$/.test(whole) ? posix.normalize(whole).replace(/(.)\/$/, "$1") : whole;
  if (windows && whole.startsWith("//")) return `/${tidy}`;
  return windows ? tidy.replace(/^[a-z]:/, (drive) => drive.toUpperCase()) : tidy;
}

function pathOfUrl(url: string): string {
  const path = url.replace(/^file:\/\/(?=\/)/, "").replace(/^file:\/\//, "\\\\");
  try {
    return decodeURIComponent(path);
  } catch {
    return path;
  }
}

/** Whether the folder is in, below or above one of the roots. Case is ignored, as some file systems do. */
export function isNear(folder: string, roots: string[]): boolean {
  const asPrefix = (path: string): string => `${path.toLowerCase().replace(/\/$/, "")}/`;
  const launch = asPrefix(folder);
  return roots.map(asPrefix).some((root) => root.startsWith(launch) || launch.startsWith(root));
}

export function homeOf(env: NodeJS.ProcessEnv): string | undefined {
  return process.platform === "win32" ? env.USERPROFILE || env.HOME : env.HOME || env.USERPROFILE;
}

/** An agent's own folder: the one its variable names, else `name` in the home. */
export function agentFolder(env: NodeJS.ProcessEnv, variable: string, name: string): string | undefined {
  const home = homeOf(env);
  return env[variable] || (home ? `${home}/${name}` : undefined);
}
