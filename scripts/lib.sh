# Shared by the scripts beside it: finds or installs what a fresh Debian machine lacks.
set -euo pipefail
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
tools=${XDG_CACHE_HOME:-$HOME/.cache}/livescan-tools
cd "$root"

say() { printf '== %s\n' "$*" >&2; }

as_root() {
	if [ "$(id -u)" = 0 ]; then "$@"; else sudo "$@"; fi
}

# need_packages LIST... installs the Debian packages named in scripts/packages that are missing.
need_packages() {
	if ! command -v dpkg-query >/dev/null; then
		say "This is not Debian: install the equivalents of the packages in $* yourself."
		return
	fi
	local name missing=()
	for name in $(cat "$@" | sed 's/#.*//' | sort -u); do
		[ "$(dpkg-query -W -f '${db:Status-Status}' "$name" 2>/dev/null)" = installed ] || missing+=("$name")
	done
	[ ${#missing[@]} = 0 ] || apt_install "${missing[@]}"
}

apt_install() {
	say "Installing $*"
	local apt=(env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=300)
	as_root "${apt[@]}" update >&2
	as_root "${apt[@]}" install -y --no-install-recommends "$@" >&2
}

# need_go puts a Go on PATH that is at least the version in go.mod.
need_go() {
	local want version=1.26.8 dir
	want=$(sed -n 's/^go //p' go.mod)
	for dir in "$(dirname "$(command -v go || echo /none/go)")" /usr/local/go/bin "$tools/go/bin"; do
		if [ -x "$dir/go" ] && printf '%s\n' "$want" "$(cd / && "$dir/go" env GOVERSION | sed 's/^go//')" | sort -CV; then
			PATH=$dir:$PATH
			return
		fi
	done
	# Debian's Go is too old. Go's releases are also modules, which it can download and verify.
	command -v go >/dev/null || apt_install golang-go ca-certificates
	say "Downloading Go $version"
	local module="golang.org/toolchain@v0.0.1-go$version.linux-$(go env GOARCH)"
	(cd / && go mod download "$module")
	mkdir -p "$tools"
	rm -rf "$tools/go"
	cp -r --no-preserve=mode "$(go env GOMODCACHE)/$module" "$tools/go"
	chmod -R +x "$tools/go/bin" "$tools/go/pkg/tool"
	find "$tools/go" -name _go.mod -execdir cp _go.mod go.mod ';'
	PATH=$tools/go/bin:$PATH
}
