#!/usr/bin/env bash
# usage: [PREFIX=FOLDER] [DESTDIR=FOLDER] install.sh [--uninstall]
# Installs the Rummage that lies beside this script, by default under ~/.local.
set -euo pipefail
umask 022

id=org.rummage.Rummage
programs=(bin/rummage bin/rummage-cli)
entry=share/applications/$id.desktop
manual=share/doc/rummage/manual
files=(
  "$entry"
  "share/mime/packages/$id.xml"
  "share/icons/hicolor/256x256/apps/$id.png"
  "share/icons/hicolor/scalable/apps/$id.svg"
  share/bash-completion/completions/rummage-cli
  share/zsh/site-functions/_rummage-cli
  share/fish/vendor_completions.d/rummage-cli.fish
  share/doc/rummage/copyright
  share/doc/rummage/third-party-licences.txt
)

here=$(dirname "$0")
prefix=${PREFIX:-$HOME/.local}
prefix=${prefix/#\~/$HOME}
prefix=$(realpath -ms -- "$prefix")
to=${DESTDIR:-}$prefix

case $* in
  "")
    for file in "${programs[@]}"; do install -D -m 755 "$here/$file" "$to/$file"; done
    for file in "${files[@]}"; do install -D -m 644 "$here/$file" "$to/$file"; done
    rm -rf "$to/${manual:?}" # an older version has other pages
    cp -r "$here/$manual" "$to/$manual"
    # The prefix may not be on the desktop's PATH. An entry quotes as a shell does, then doubles each backslash.
    quoted=$(sed 's/["`$\\]/\\&/g; s/\\/\\\\/g; s/%/%%/g' <<<"$prefix/bin/rummage")
    { grep -v '^Exec=' "$here/$entry" && echo "Exec=\"$quoted\" %F"; } >"$to/$entry"
    echo "Installed rummage and rummage-cli in $to/bin"
    ;;
  --uninstall)
    for file in "${programs[@]}" "${files[@]}"; do rm -f "$to/$file"; done
    rm -rf "$to/${manual:?}"
    rmdir "$to/share/doc/rummage" 2>/dev/null || true
    echo "Removed Rummage from $to"
    ;;
  *)
    sed -n '2,3s/^# //p' "$0" >&2
    exit 2
    ;;
esac

# A package manager refreshes these by itself, and a machine with no desktop has neither tool.
if [[ -z ${DESTDIR:-} ]]; then
  update-mime-database "$to/share/mime" &>/dev/null || true
  update-desktop-database "$to/share/applications" &>/dev/null || true
  touch -c "$to/share/icons/hicolor"
fi
