// Tells code and the output of programs from what somebody wrote.
import { countEach } from "../match/lines.ts";

/** A client's own notice, in output that the person copied from a screen. */
export const CLIENT_NOTICE =
  /This session is being continued from|\[Request interrupted|<(system-reminder|task-notification|command-name)>/;
const NOT_PROSE = new RegExp(
  [
    /^[|│┌└├╭╰─═+]|^[-=_*]{3,}|^(\/\/|\/\*|#!|@@|[$❯➜%] |>>> |<\/?\w[^>]*>$|[{}\])]|"\w+":)/,
    /[{;]$|^\w[\w.]* :?= |^(diff --git|index \w+\.\.|Traceback |File ".*", line|at \S+ ?\(?\S*:\d|goroutine \d)/,
    /^\[?\d{4}[-/]\d\d[-/]\d\d[T ]\d|^\[?\d\d:\d\d:\d\d|^\[?(DEBUG|INFO|WARN|WARNING|ERROR|FAIL|PASS|npm ERR!)\]?(?:[\s:]|$)|^ok(\s\s|\t| \d+ | \S+\/)/,
    /^\S+\.\w+:\d+(:\d+)?:? |^\d+ +[+-]|^\d+ \|(?: |$)|^[\da-f]{7,40} |^exit (?:status|code) \d+$|\ds user \d.* cpu |=== RUN|--- (FAIL|PASS)|^\w+(Error|Exception): |^[A-Z][A-Z_\d]+=\S/,
    /^[A-Z]\w+ing .*[\]/].* ?\.\.\.$/,
    // Progress meters, a task runner's tagged lines, and a command that goes on in the next line.
    /\d% \(\d+\/\d|\d, done\.|^\[[a-z][\w:.-]+\](?: |$)| \\$|^(?:Username|Password) for '/,
    // A structured log, and a failed request with its address.
    /time=\d{4}-\d\d-\d\d|\blevel=(?:DEBUG|INFO|WARN|ERROR|debug|info|warn|error)\b|^(?:error|fatal): (?:.*https?:\/\/|[^:]+: [^:]+: )/,
    // A shell's prompt, which also names the person and their machine.
    /^(\(\S+\) )?\[?[\w.-]+@[\w.-]+[ :].{0,120}?[%$#>](?: |$)/,
    CLIENT_NOTICE,
    // What Codex tells its own window to draw.
    /^::[a-z-]+\{/,
    /^(func|def|class|const|let|var|import|return|if|for|public|private|fn) .*([({=:]$|\) *[{:]|=>| = |from ["'])/,
  ]
    .map(({ source }) => source)
    .join("|"),
);
/** A test's result with what is indented under it, and a script's step up to the next empty line. */
const RUN_OUTPUT =
  /^( *)(?:--- (?:FAIL|PASS|SKIP)|=== RUN)\b.*(?:\n+\1[ \t].*)+|^ *=== (?:Step|Test) .*===(?:\n *\S.*)+/gm;
/** A log may be pasted onto the end of the sentence that brings it in. */
const BEFORE_LOG =
  /: +(?=--- FAIL|=== RUN|Traceback |\w*Error: |(?:panic|error|fatal): |\{"\w+":|time=\d)|(?<! ) +(?=Running \[|[\w.-]+@[\w.-]+(?::\S+[$#]| \S+ [%$]) )/g;

export function linesOf(message: string): string[] {
  return message.replace(BEFORE_LOG, (gap) => `${gap.trim()}\n`).split("\n");
}

export function isProse(line: string): boolean {
  if (NOT_PROSE.test(line)) return false;
  const bare = line.replace(/\[redacted\]|`[^`]*`|\]\([^)]*\)|https?:\/\/\S+/g, "x");
  const symbols = bare.match(/[{}[\]<>=|\\$^&@;_/]/g)?.length ?? 0;
  return symbols < 6 || symbols < bare.length * 0.12;
}

/** Its lines may read like prose and lists. */
export function withoutRunOutput(prompt: string): string {
  return prompt.replace(RUN_OUTPUT, "---");
}

/** Line after line that starts "remote:" is a program's. */
export function withoutTaggedLines(prompt: string): string {
  const tagged = /^([a-z]+):(?: .*)?$/gm;
  const counts = countEach([...prompt.matchAll(tagged)].map(([, tag = ""]) => tag));
  return prompt.replace(tagged, (line, tag: string) => ((counts.get(tag) ?? 0) > 2 ? "---" : line));
}
