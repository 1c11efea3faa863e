#!/usr/bin/env bash
# Installs the package outside the checkout in each way that users do, and lints a bundle with it.
set -euo pipefail

root=$(cd "$(dirname "$0")/.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

fail() {
  echo "smoke-install: $*" >&2
  exit 1
}

# A repository of the working tree as it is, so that changes not yet committed are tried too.
repository=$scratch/repository
git init --quiet "$repository"
git -C "$repository" --work-tree="$root" add --all
git -C "$repository" -c user.name=smoke -c user.email=smoke@example.invalid commit --quiet --no-gpg-sign --message smoke

# Packed in a fresh clone, where nothing is installed yet.
git clone --quiet "$repository" "$scratch/clone"
tarball=$scratch/$(cd "$scratch/clone" && npm pack --pack-destination "$scratch" 2>"$scratch/pack.log")
[ -f "$tarball" ] || fail "npm pack must print the tarball's name alone, as pre-commit expects: $(cat "$scratch/pack.log")"
if tar -tzf "$tarball" | grep -Ev '^package/((bin|dist|docs|schemas)/|(package\.json|README\.md|LICENSE)$)'; then
  fail 'the tarball holds more than it needs'
fi

check() {
  local label=$1 status=0 output
  shift
  cd "$(mktemp -d "$scratch/user.XXXX")"
  echo '{ "private": true }' >package.json
  npm install --silent --save-dev "$@"
  cp -r "$root/fixtures/broken/apiproxy" .
  cp "$root/fixtures/rules/oauth/policy-schema/fail/policy.xml" .
  # A glob and --diff each load a part of the package that a plain run does not.
  output=$(npx --no-install policy-lint --format compact apiproxy '*.xml') || status=$?
  [ "$status" = 1 ] || fail "$label: exit $status, expected 1"
  for rule in policy-schema reserved-attribute unknown-fault-name; do
    grep -qF "[$rule]" <<<"$output" || fail "$label: no $rule finding"
  done
  grep -q '^+.*ref=' <<<"$(npx --no-install policy-lint --diff 2>/dev/null)" || fail "$label: no diff"
  node -e "require('policy-lint').lintPaths('apiproxy').then(({ summary }) => process.exit(summary.errors === 2 ? 0 : 1))" ||
    fail "$label: the library entry does not work"
  echo "smoke-install: $label works"
}

check 'the tarball' "$tarball"
if command -v nvim >/dev/null; then
  XDG_CACHE_HOME=$scratch XDG_STATE_HOME=$scratch nvim --headless --clean -n apiproxy/proxies/default.xml \
    -c "luafile $root/scripts/editors/neovim.lua" </dev/null || fail 'Neovim cannot use the language server'
  echo 'smoke-install: Neovim works'
else
  echo 'smoke-install: Neovim is not installed, so the language server was not tried in it'
fi
check 'the tarball with --ignore-scripts' "$tarball" --ignore-scripts
check 'the tarball with --omit=optional' "$tarball" --omit=optional
check 'a git URL' "git+file://$repository"

# As pre-commit installs a hook.
npm install --silent --install-links --global --prefix "$scratch/global" "git+file://$repository"
grep -qF '[reserved-attribute]' <<<"$("$scratch/global/bin/policy-lint" --format compact apiproxy)" ||
  fail 'a global install from a git URL does not work'
echo 'smoke-install: a global install from a git URL works'
