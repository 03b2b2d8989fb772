# Sourced by git-why's block at the top of a hook file, with $why_hook set. It either ends the
# hook or returns, and then the rest of that file runs. The hook's shell may have -e or -u on.
# `git why init` copies this file into the git directory, so that it outlives the package.

# Only the first block that a shell meets acts, and none when the file is being run again below.
why_stand_by=${GIT_WHY_INNER-}${why_met-}
why_met=1
unset GIT_WHY_INNER # a commit made by the hook itself starts afresh
[ -z "$why_stand_by" ] || return 0

# Other hooks may be links to this file. The pre-commit framework adds .legacy to a name.
case ${0##*[/\\]} in "$why_hook" | "$why_hook.legacy") ;; *) return 0 ;; esac

# The hooks on the message have work only where pre-commit has left some.
case ${GIT_WHY_PROBE-}$why_hook.${2-} in
prepare-commit-msg.template) why_needs=. ;;
commit-msg.*) why_needs=trailers ;;
prepare-commit-msg.*) why_needs=paths ;;
*) why_needs= ;;
esac
if [ -n "$why_needs" ] && [ -d "${GIT_DIR:-.git}" ]; then
  for why_file in "${GIT_DIR:-.git}"/why-commit-*/"$why_needs"; do [ -e "$why_file" ] || return 0; done
fi

if [ ! -f "$0" ]; then
  echo "git-why: the $why_hook hook changes folder before it calls git-why; run 'git why init'" >&2
  return 0
fi

# Whether a hook file holds anything after the block, or has no block.
why_has_company() {
  why_past_block=
  [ -f "$1" ] || return 0
  while read -r why_line || [ -n "$why_line" ]; do
    [ -z "$why_past_block" ] || return 0
    [ "$why_line" != '# <<< git-why' ] || why_past_block=1
  done <"$1"
  [ -z "$why_past_block" ]
}

# git-why's own part of the hook. Always ends with exit.
why_run() {
  set +eu
  if [ ! -f "$why_package/hooks/run.sh" ]; then
    [ "$why_hook" != post-index-change ] || exit 0
    why_found=$(git-why init --relink 2>/dev/null </dev/null)
    if [ ! -f "$why_found/hooks/run.sh" ]; then
      [ "$why_hook" != pre-commit ] ||
        echo "git-why: no longer installed, so nothing is recorded; install it and run 'git why init'" >&2
      exit 0
    fi
    why_package=$why_found
  fi
  case $GIT_WHY_PROBE$why_hook in post-*) . "$why_package/hooks/keep.sh" ;; esac
  [ "$why_hook" != post-index-change ] || exit 0
  set -- "$why_hook" "$@"
  . "$why_package/hooks/run.sh"
  exit
}

if [ -n "${GIT_WHY_PROBE-}" ] || ! why_has_company "$0"; then
  why_run "$@"
fi

case $why_hook in
pre-commit | commit-msg)
  # Last, and only on success: linters never see the records, and a rejection leaves none behind.
  why_status=0
  GIT_WHY_INNER=1 ${why_shell-} "$0" "$@" || why_status=$?
  # lefthook may have rewritten hook files on the way, and a retry need not touch the index.
  (why_hook=post-index-change && why_run) || :
  [ "$why_status" != 0 ] || why_run "$@"
  exit "$why_status"
  ;;
*) (why_run "$@") </dev/null || : ;;
esac
