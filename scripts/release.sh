# Shared by install and package: builds the program and lays out its files.
source "$(dirname "${BASH_SOURCE[0]}")/lib.sh"
umask 022

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# build_program FILE LINKER-FLAGS [BUILD-FLAG...]
build_program() (
	build_flags -O2
	go build -buildvcs="$(can_stamp)" -tags '' -ldflags="-s -w $2" -o "$1" "${@:3}" .
)

# copy_manual FOLDER keeps the pages' places, so that their links hold.
copy_manual() {
	mkdir -p "$1"
	cp -r --no-preserve=mode docs "$1/"
	[ ! -f README.md ] || install -m 644 README.md "$1/"
}

# lay_out FOLDER [BUILD-FLAG...] builds what every Linux installation has.
lay_out() {
	local program=$1/bin/livescan share=$1/share
	mkdir -p "$share"/{bash-completion/completions,zsh/site-functions,fish/vendor_completions.d}
	build_program "$program" '' "${@:2}"
	"$program" completion bash >"$share/bash-completion/completions/livescan"
	"$program" completion zsh >"$share/zsh/site-functions/_livescan"
	"$program" completion fish >"$share/fish/vendor_completions.d/livescan.fish"
	copy_manual "$share/doc/livescan"
	scripts/notices "${@:2}" >"$share/doc/livescan/NOTICES.txt"
	install -Dm 644 -t "$1/lib/udev/rules.d" assets/60-livescan.rules
}

entry=share/applications/org.livescan.workstation.desktop

# lay_out_desktop FOLDER adds the menu entry, the icon and the file types.
lay_out_desktop() {
	install -Dm 644 "assets/${entry##*/}" "$1/$entry"
	install -Dm 644 -t "$1/share/icons/hicolor/scalable/apps" assets/livescan.svg
	install -Dm 644 -t "$1/share/icons/hicolor/256x256/apps" assets/livescan.png
	install -Dm 644 assets/livescan-mime.xml "$1/share/mime/packages/livescan.xml"
}
