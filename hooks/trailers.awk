# Adds the trailers in $WHY_PENDING/trailers to the message in $WHY_MESSAGE.
#
# `git interpret-trailers` cannot do this: it matches keys by prefix, obeys the user's trailer.*
# settings and rewrites the lines already there. The block is found by git's default rules, so that
# every clone reads the same trailers.

function read_lines(file, lines,    count, line) {
  while ((getline line < file) > 0) lines[++count] = line
  close(file)
  return count + 0
}

function is_blank(line) { return line ~ /^[ \t\r]*$/ }
function is_comment(line) { return index(line, comment) == 1 }

function key_of(line) {
  if (line !~ /^[A-Za-z0-9-]+[ \t]*:/) return ""
  sub(/[ \t]*:.*/, "", line)
  return tolower(line)
}

# The last line above the cut line of `commit -v`.
function end_of_message(lines, count,    at) {
  for (at = 1; at <= count; at++)
    if (index(lines[at], comment " ------------------------ >8 ------------------------") == 1) break
  return at - 1
}

# What git weighs when it decides that a message is empty, or an untouched template.
function content_of(lines, count,    at, line, content) {
  count = end_of_message(lines, count)
  for (at = 1; at <= count; at++) {
    line = lines[at]
    sub(/[ \t\r]+$/, "", line)
    if (line != "" && !is_comment(line) && line !~ /^Signed-off-by: /) content = content line "\n"
  }
  return content
}

# With core.commentChar=auto, git picked a character that starts no line of the message itself.
function guess_comment(    at, found) {
  for (at = 1; at <= total; at++)
    if (message[at] ~ /^. -+ >8 -+/) return substr(message[at], 1, 1)
  found = substr(message[total], 1, 1)
  return !no_editor && found != "" && index("#;@!$%^&|:", found) ? found : "#"
}

# Whether the paragraph is all trailers, or at least a quarter with one that git itself writes.
function is_trailer_block(from, to,    at, trailers, links, others, by_git, folded) {
  for (at = from; at <= to; at++) {
    if (is_comment(message[at])) continue
    if (message[at] ~ /^(Signed-off-by: |\(cherry picked from commit )/) by_git = folded = ++trailers
    else if (message[at] ~ /^[A-Za-z]+:\/\//) folded = ++links
    else if (key_of(message[at]) != "") folded = ++trailers
    else if (!folded || message[at] !~ /^[ \t]/) { others++; folded = 0 }
  }
  return trailers > 0 && (others == 0 || (by_git && (trailers + links) * 3 >= others))
}

# Lifts the committer's own Agent, Mode, What and Why out of the block, to be put back in order.
function lift_own(from, to,    at, key) {
  for (at = from; at <= to; at++) {
    if (message[at] !~ /^[ \t]/) key = key_of(message[at])
    if (!(key in ours) && !(message[at] in outdated)) continue
    lifted[at] = 1
    if (message[at] in outdated) dropped = 1
    if (message[at] in outdated || (message[at] ~ /^[^:]*:[ \t\r]*$/ && message[at + 1] !~ /^[ \t]+[^ \t]/)) continue
    if (!(key in own)) own_count++
    own[key] = own[key] message[at] "\n"
  }
}

BEGIN {
  file = ENVIRON["WHY_MESSAGE"]
  total = read_lines(file, message)
  wanted = read_lines(ENVIRON["WHY_PENDING"] "/trailers", trailer)
  if (trailer[1] == "") wanted = 0
  for (at = 1; at <= wanted; at++) ours[key_of(trailer[at])] = 1
  # The style ends with the trailers of an amended commit that no longer hold.
  for (at = read_lines(ENVIRON["WHY_PENDING"] "/style", style); at > 2; at--) outdated[style[at]] = 1
  # Without an editor git keeps comment lines, unless it was told to strip them.
  no_editor = ENVIRON["GIT_EDITOR"] == ":" && style[2] != "strip"
  comment = style[1] == "auto" ? guess_comment() : style[1]

  # Trailers must not turn a commit that git would abort into one that it makes.
  content = content_of(message, total)
  template_lines = read_lines(ENVIRON["WHY_PENDING"] "/template", template)
  if (template_lines && content == content_of(template, template_lines)) exit
  if (content == "" && !(no_editor && is_comment(message[1]))) exit

  end = end_of_message(message, total)
  for (title = 1; is_blank(message[title]) || (!no_editor && is_comment(message[title])); title++) continue
  for (last = end; last > title && (is_blank(message[last]) || is_comment(message[last])); last--) continue
  for (first = last; first > title && !is_blank(message[first - 1]); first--) continue

  if (first > title && is_trailer_block(first, last)) {
    lift_own(first, last)
    if (own_count == wanted && !dropped) exit
  } else if (wanted == 0 || (first == title && message[title] == trailer[1])) {
    exit
  } else {
    block = "\n"
    if (no_editor) for (last = end; is_blank(message[last]); last--) continue
  }
  for (at = 1; at <= wanted; at++) {
    key = key_of(trailer[at])
    block = block (key in own ? own[key] : trailer[at] "\n")
  }

  for (at = 1; at <= total; at++) {
    if (!(at in lifted)) print message[at] > file
    if (at == last) printf "%s", block > file
  }
  close(file)
}
