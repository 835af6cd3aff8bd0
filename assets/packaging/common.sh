# What the packaging scripts share. Sourcing it moves to the top of the project.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/../.."
umask 022

detail() { sed -n "s/^ *$1 = \"\{0,1\}\([^\"]*\)\"\{0,1\}$/\1/p" FyneApp.toml; }
name=$(detail Name) id=$(detail ID) version=$(detail Version) build=$(detail Build) icon=$(detail Icon)
summary="Browse, export and repack game archives"
copyright=$(grep -m1 '^Copyright' LICENSE)

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# manual FOLDER writes the README and docs/ there as web pages. It runs on this system, whatever the build is for.
manual() { env -u GOOS -u GOARCH -u CC -u CGO_ENABLED go run ./app/internal/release/manual "$1"; }

# licences prints the licences of Go and of every module in the two programs, as built for $GOOS.
licences() {
  local module folder file
  printf '==== Go ====\n\n'
  # Debian keeps Go's licence apart from Go.
  cat "$(go env GOROOT)/LICENSE" 2>/dev/null || cat /usr/share/doc/golang-*-go/copyright
  go list -deps -f '{{with .Module}}{{if not .Main}}{{.Path}}@{{.Version}} {{.Dir}}{{end}}{{end}}' . ./app/rummage-cli |
    sort -u | while read -r module folder; do
    # Fonts and C libraries inside a module have licences of their own.
    (cd "$folder" && find . -type f | grep -iE '/((un)?licen[cs]e|copying|notice|ofl)[^/]*$' | grep -vE '\.go$|/(testdata|cmd|_?examples?)/' | sort) >"$work/found" ||
      { echo "$module has no licence file" >&2 && exit 1; }
    while read -r file; do
      printf '\n\n==== %s: %s ====\n\n' "$module" "${file#./}"
      cat "$folder/$file"
    done <"$work/found"
  done
}
