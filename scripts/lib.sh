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

# build_flags LEVEL sets up Go for a short first build, with C optimized at -O0 or -O2. Go code is always optimized.
# Scripts that use the same level share their compiled packages. Call it once Go and the C compiler are there.
build_flags() {
	# No script keeps debug information, so none is made.
	GOFLAGS="$(go env GOFLAGS) -trimpath -gcflags=all=-dwarf=false"
	export GOFLAGS CGO_CFLAGS=$1
	# gcc takes several times as long as clang over Fyne's OpenGL binding.
	if command -v clang >/dev/null; then export CC=${CC:-clang}; fi
}

# can_stamp prints the value for -buildvcs. Go gives up where git refuses to read the clone, as it does another user's.
can_stamp() {
	if git rev-parse HEAD >/dev/null 2>&1; then echo auto; else echo false; fi
}

# need_unpacked unpacks the packages in scripts/packages/unpacked.txt. Their set-up scripts never run, so they add no
# service, account or setting to the computer. internal/testkit/program.go looks for them in the same folders.
need_unpacked() (
	command -v dpkg-query >/dev/null || return 0
	local folder=$tools/unpacked names stamp libraries package
	# Root's tests run servers under another account, which cannot enter root's home.
	[ "$(id -u)" != 0 ] || folder=/var/cache/livescan-tools/unpacked
	names=$(sed 's/#.*//' scripts/packages/unpacked.txt | xargs)
	stamp="$names on $(cat /etc/debian_version)"
	[ "$(cat "$folder/stamp" 2>/dev/null)" != "$stamp" ] || return 0

	say "Unpacking $names into $folder"
	umask 022
	rm -rf "$folder.new"
	mkdir -p "$folder.new"/apt/lists/partial
	cd "$folder.new"
	# With package lists of its own, apt needs no privileges.
	local apt=(apt-get -q -o "Dir::State::Lists=$PWD/apt/lists" -o "Dir::Cache=$PWD/apt" -o "APT::Sandbox::User=$(id -un)")
	"${apt[@]}" -q update >&2
	# The libraries that they need and the computer lacks. A line with a version in brackets is only an upgrade.
	libraries=$("${apt[@]}" install --simulate --no-install-recommends $names | sed -n 's/^Inst \(lib[^ ]*\) (.*/\1/p')
	(cd apt && "${apt[@]}" -q download $(printf "%s\n" $names $libraries | sort -u) >&2)
	for package in apt/*.deb; do dpkg-deb --extract "$package" .; done
	# Dovecot has no setting for these two paths. Made relative, they follow a link in the test server's folder.
	LC_ALL=C sed -i --follow-symlinks -E 's,/(usr/bin/doveconf|usr/lib/dovecot/modules),_\1,g' usr/lib/dovecot/libdovecot.so
	write_launchers "$folder"
	rm -rf apt "$folder"
	echo "$stamp" >stamp
	mv "$folder.new" "$folder"
)

# write_launchers FOLDER gives each unpacked program a script that starts it with the libraries in FOLDER.
write_launchers() {
	local program path libraries=$1/usr/lib/dovecot:$1/usr/lib/dovecot/modules/old-stats
	for path in {,usr/}lib/*-linux-* usr/lib/*-linux-*/sane; do
		[ ! -d "$path" ] || libraries+=:$1/$path
	done
	mkdir launchers
	for program in usr/bin/* usr/sbin/*; do
		printf '#!/bin/sh\nLD_LIBRARY_PATH=%s exec %s "$@"\n' "${libraries@Q}" "${1@Q}/$program" >"launchers/${program##*/}"
	done
	chmod +x launchers/*
}
