# Sourced by the installed hooks, with $why_package and $why_node set, the hook's name as $1 and
# git's arguments after it. It always ends in `exit`.
#
# Starting node is the largest cost of a commit, so only pre-commit does. It puts the records in the
# index and leaves a folder for this commit (see src/capture/commit/pending.ts), which the other
# three hooks act on. They call on node only when something is out of the ordinary.
set +eu

# Most commits leave post-commit nothing to do, and it need not read on.
if [ "$1$GIT_WHY_PROBE$GIT_WHY_SKIP" = post-commit ] && [ -d "${GIT_DIR:-.git}" ]; then
  for why_pending in "${GIT_DIR:-.git}"/why-commit-*; do [ -d "$why_pending" ] || exit 0; done
fi

why_use_node() {
  [ -x "$why_node" ] || . "$why_package/hooks/find-node.sh"
}

# Only the team's checks can end the hook here, which node asks for with status 42.
why_run_node() {
  why_use_node
  if [ -z "$why_node" ]; then
    echo "git-why: nothing recorded: no Node.js 20 or later was found; run 'git why doctor'" >&2
    return
  fi
  # Touching fresh memory page by page is slow, so glibc is to take it in large pages.
  why_malloc=glibc.malloc.hugetlb=1:glibc.malloc.arena_max=1
  why_malloc=$why_malloc:glibc.malloc.top_pad=8388608:glibc.malloc.mmap_threshold=16777216
  # These variables are meant for the user's own programs, and can slow or break ours.
  # Node says when it is done, so that git need not wait while it shuts down.
  {
    WHY_NODE_OPTIONS=$NODE_OPTIONS WHY_CA_CERTS=$NODE_EXTRA_CA_CERTS NODE_OPTIONS='' NODE_EXTRA_CA_CERTS='' \
      WHY_TUNABLES=$GLIBC_TUNABLES GLIBC_TUNABLES=$why_malloc "$why_node" --v8-pool-size=1 --preserve-symlinks-main \
      "$why_package/bin/run-bundle.cjs" hook "$1" "$why_git_dir" "$why_pid" $$ "$2" </dev/null &
  } | {
    # This side starts git for node; see src/git/relay.ts.
    why_answers=$why_git_dir/why-git-$$
    if [ "$1" = pre-commit ]; then
      [ "$OS" = Windows_NT ] || why_may_abort || : >"$why_answers-unopposed"
      . "$why_package/dist/opening.sh"
    fi
    exec sh
  }
  [ $? != 42 ] || exit 1
}

# Sets why_pid to the git process that is committing, however many hook managers stand between,
# or to 0 where the system does not say.
why_find_git_process() {
  why_pid=$PPID
  while [ "$why_pid" -gt 1 ] 2>/dev/null; do
    if [ -r "/proc/$why_pid/stat" ]; then
      read -r why_line <"/proc/$why_pid/comm"
      [ "$why_line" != git ] || return
      read -r why_line <"/proc/$why_pid/stat"
      why_line=${why_line##*) ? }
    else
      why_line=$(ps -o ppid= -o comm= -p "$why_pid" 2>/dev/null)
      case $why_line in *[\ /]git) return ;; esac
      why_line=${why_line#"${why_line%%[0-9]*}"}
    fi
    why_pid=${why_line%% *}
  done
  why_pid=0
}

# Makes this commit's record files as they are in HEAD. No checkout hook should hear of it.
why_restore() {
  [ ! -e "$why_pending/careful" ] &&
    git -c core.hooksPath=/dev/null --literal-pathspecs restore --quiet --source=HEAD "$@" \
      --pathspec-from-file="$why_pending/paths" --pathspec-file-nul 2>/dev/null
}

# Whether an editor or someone else's hook can still stop the commit.
why_may_abort() {
  [ "$GIT_EDITOR" != : ] || why_has_company "${0%/*}/prepare-commit-msg" || why_has_company "${0%/*}/commit-msg"
}

# A message that is one plain line needs no parsing, and so no awk.
why_append_to_subject() {
  [ "$GIT_EDITOR" = : ] && [ ! -e "$why_pending/template" ] || return
  { IFS= read -r why_subject && ! read -r why_line && [ -z "$why_line" ]; } <"$1" || return
  read -r why_comment <"$why_pending/style"
  case $why_subject in "$why_comment"* | Signed-off-by:* | Agent:* | [!0-9A-Za-z]* | '') return 1 ;; esac
  why_block=
  while IFS= read -r why_line; do
    [ -n "$why_line" ] || return
    why_block="$why_block
$why_line"
  done <"$why_pending/trailers"
  printf '%s\n' "$why_block" >>"$1"
}

if [ -n "$GIT_WHY_PROBE" ]; then
  why_use_node
  printf '%s %s\n' "$1" "$why_node" >>"$GIT_WHY_PROBE"
  exit 0
fi

why_git_dir=${GIT_DIR:-.git}
[ -d "$why_git_dir" ] || why_git_dir=$(git rev-parse --git-dir) || exit 0
why_find_git_process
why_pending=$why_git_dir/why-commit-$why_pid

case $1 in
pre-commit)
  why_run_node pre-commit "$0"
  ;;
prepare-commit-msg)
  # Git has read the index and commits what it read. Taking the records out again now means that
  # an aborted commit leaves no trace. A locked index is one that git itself throws away.
  if [ -s "$why_pending/staged" ] && [ -s "$why_pending/paths" ]; then
    case $GIT_INDEX_FILE in
    *.lock) ;;
    *) why_restore --staged || why_run_node unstage ;;
    esac
    : >"$why_pending/staged"
  fi
  if [ "$3" = template ] && [ -s "$why_pending/trailers" ]; then
    cp "$2" "$why_pending/template"
  fi
  ;;
commit-msg)
  if [ -s "$why_pending/trailers" ] && ! why_append_to_subject "$2"; then
    WHY_MESSAGE=$2 WHY_PENDING=$why_pending LC_ALL=C awk -f "$why_package/hooks/trailers.awk"
  fi
  [ ! -e "$why_pending/require" ] || why_run_node commit-msg "$2"
  ;;
post-commit)
  # Here rather than in pre-commit, which --no-verify skips. See src/capture/backfill/skipped.ts.
  case $GIT_WHY_SKIP in
  '' | 0 | [Ff][Aa][Ll][Ss][Ee] | [Nn][Oo] | [Oo][Ff][Ff]) ;;
  *) git log -1 --no-show-signature --format='%H %at %s' >>"$(git rev-parse --git-common-dir)/git-why-skipped" ;;
  esac
  if [ -d "$why_pending" ] && { [ ! -s "$why_pending/paths" ] || why_restore --staged --worktree; }; then
    rm -rf "$why_pending"
  fi
  for why_pending in "$why_git_dir"/why-commit-*; do
    [ -d "$why_pending" ] && why_run_node post-commit
    break
  done
  ;;
esac
exit 0
