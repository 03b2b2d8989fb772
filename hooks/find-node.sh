# Sets $why_node to a working Node 20 or later, or to nothing. A GUI client has a bare PATH,
# and a version manager removes old versions, so the usual places are searched too.

why_find_node() {
  why_data=${XDG_DATA_HOME:-$HOME/.local/share}
  for why_node in \
    "$(command -v node)" \
    "${NVM_DIR:-$HOME/.nvm}"/versions/node/*/bin/node \
    "${XDG_CONFIG_HOME:-$HOME/.config}"/nvm/versions/node/*/bin/node \
    "${FNM_DIR:-$why_data/fnm}"/node-versions/*/installation/bin/node \
    "$HOME"/.fnm/node-versions/*/installation/bin/node \
    "$HOME/Library/Application Support"/fnm/node-versions/*/installation/bin/node \
    "${VOLTA_HOME:-$HOME/.volta}"/tools/image/node/*/bin/node \
    "${ASDF_DATA_DIR:-$HOME/.asdf}"/installs/nodejs/*/bin/node \
    "${MISE_DATA_DIR:-$why_data/mise}"/installs/node/*/bin/node \
    /opt/homebrew/bin/node /opt/homebrew/opt/node@*/bin/node \
    /home/linuxbrew/.linuxbrew/bin/node \
    /usr/local/bin/node /usr/local/opt/node@*/bin/node \
    /usr/bin/node \
    "${PROGRAMFILES:-/c/Program Files}/nodejs/node.exe"; do
    [ -x "$why_node" ] || continue
    case $(NODE_OPTIONS='' "$why_node" --version 2>/dev/null </dev/null) in
    v[2-9][0-9].* | v[1-9][0-9][0-9].*) return ;;
    esac
  done
  why_node=
}

why_find_node
