import type { Command } from "commander";

/** What `shell-init` prints for each shell, from the same definitions as the help. */
export const SHELL_SCRIPTS: ReadonlyMap<string, (program: Command) => string> = new Map([
  ["bash", bash],
  ["zsh", zsh],
  ["fish", fish],
]);

/** Finds the subcommand behind git's own options, and hands only `log --trailer` to git-why. */
const GIT_FUNCTION = `function git {
  local why_arg why_before=0 why_is_value= why_in_log=
  for why_arg in "$@"; do
    if [ -n "$why_in_log" ]; then
      case $why_arg in
      --) break ;;
      --trailer | --trailer=*)
        command git "\${@:1:$why_before}" why log --git-format "\${@:$((why_before + 2))}"
        return
        ;;
      esac
      continue
    fi
    case $why_is_value$why_arg in
    log) why_in_log=1 && continue ;;
    -C | -c | --git-dir | --work-tree | --namespace) why_is_value=-value: ;;
    -*) why_is_value= ;;
    *) break ;;
    esac
    why_before=$((why_before + 1))
  done
  command git "$@"
}
`;

function flagsOf(command: Command): string[] {
  const own = command.options.filter(({ hidden }) => !hidden).flatMap(({ long, short }) => long ?? short ?? []);
  return [...new Set([...own, ...command.commands.flatMap(flagsOf)])];
}

function names(program: Command): string {
  return program.commands.map((command) => command.name()).join(" ");
}

function flagCases(program: Command): string {
  return program.commands
    .map((command) => `  ${command.name()}) flags='${flagsOf(command).join(" ")}' verbs='${names(command)}' ;;`)
    .join("\n");
}

/** Git's completion for bash, which zsh can run as well, calls `_git_why`. */
function gitCompletion(program: Command): string {
  return `_git_why() {
  local flags= verbs= subcommand="$(__git_find_on_cmdline '${names(program)}')"
  case $subcommand in
  '') __gitcomp '${names(program)}' && return ;;
${flagCases(program)}
  esac
  case $cur in -*) __gitcomp "$flags" ;; *) [ -z "$verbs" ] || [ "$prev" != "$subcommand" ] || __gitcomp "$verbs" ;; esac
}
`;
}

function bash(program: Command): string {
  return GIT_FUNCTION + gitCompletion(program);
}

function zsh(program: Command): string {
  return `${GIT_FUNCTION}${gitCompletion(program)}_git-why() {
  local flags= verbs=
  (( CURRENT > 2 )) || { compadd -- ${names(program)}; return }
  case $words[2] in
${flagCases(program)}
  esac
  if [[ $PREFIX == -* ]]; then compadd -- \${=flags}
  elif [[ -n $verbs ]] && (( CURRENT == 3 )); then compadd -- \${=verbs}
  else _files; fi
}
`;
}

function fish(program: Command): string {
  const quoted = (text: string): string => `'${text.replace(/['\\]/g, "\\$&")}'`;
  const inWhy = "__fish_seen_subcommand_from why; and";
  const completions = program.commands.flatMap((command) => [
    `complete -c git -f -n '${inWhy} not __fish_seen_subcommand_from ${names(program)}' -a ${command.name()} -d ${quoted(command.summary())}`,
    ...command.commands.map(
      (verb) =>
        `complete -c git -f -n '${inWhy} __fish_prev_arg_in ${command.name()}' -a ${verb.name()} -d ${quoted(verb.summary())}`,
    ),
    ...flagsOf(command).map((flag) => {
      const option = flag.startsWith("--") ? `-l ${flag.slice(2)}` : `-s ${flag.slice(1)}`;
      return `complete -c git -n '${inWhy} __fish_seen_subcommand_from ${command.name()}' ${option}`;
    }),
  ]);
  return `function git
  set -l before
  set -l rest $argv
  while string match -q -- '-*' "$rest[1]"
    if contains -- $rest[1] -C -c --git-dir --work-tree --namespace; and set -q rest[2]
      set -a before $rest[1]
      set -e rest[1]
    end
    set -a before $rest[1]
    set -e rest[1]
  end
  if test "$rest[1]" = log
    set -e rest[1]
    for arg in $rest
      test "$arg" = --; and break
      if string match -qr -- '^--trailer(=|$)' $arg
        command git $before why log --git-format $rest
        return
      end
    end
  end
  command git $argv
end
${completions.join("\n")}
`;
}
