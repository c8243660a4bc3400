#!/bin/sh
# Install the named programs (octave, chromium) where they are missing and that needs no password.
# Where it cannot, it says what to install: the tests that need the program then skip, or fail in CI.

found() {
    case $1 in
        octave) names="octave-cli octave" ;;
        chromium) names="chromium chromium-browser google-chrome" ;;
    esac
    for name in $names; do
        command -v "$name" >/dev/null && return 0
    done
    return 1
}

missing=""
for program in "$@"; do
    found "$program" || missing="$missing $program"
done
[ -z "$missing" ] && exit 0

as_root=""
[ "$(id -u)" = 0 ] || as_root="sudo -n"
if command -v apt-get >/dev/null; then
    $as_root apt-get -qq update &&
        $as_root env DEBIAN_FRONTEND=noninteractive apt-get -qq install -y --no-install-recommends \
            $missing fonts-dejavu-core >/dev/null
elif command -v dnf >/dev/null; then
    $as_root dnf install -y $missing
elif command -v brew >/dev/null; then
    brew install $missing
fi

for program in $missing; do
    found "$program" || echo "Could not install $program. Install it yourself, for example: sudo apt-get install $program" >&2
done
exit 0
