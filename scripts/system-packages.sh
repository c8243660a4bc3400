#!/bin/sh
# Install the named tools where they are missing and that needs no password.
# Where it cannot, it says what to install: the tests that need the tool then skip, or fail in CI.
#
#   octave    runs the .m files
#   mex       builds the accelerator for Octave
#   display   a virtual screen, on which the tests draw Octave's figures
#   latex     compiles the reports' tables
#   chromium  opens the workbench
#   wine      runs Windows Python

any_of() {
    for name in "$@"; do
        command -v "$name" >/dev/null && return 0
    done
    return 1
}

found() {
    case $1 in
        octave) any_of octave-cli octave ;;
        mex) any_of cc && mkoctfile -p OCTINCLUDEDIR >/dev/null 2>&1 ;;
        display) any_of xvfb-run && any_of gnuplot ;;
        latex) any_of pdflatex ;;
        chromium) any_of chromium chromium-browser google-chrome ;;
        wine) any_of wine ;;
    esac
}

debian_packages() {
    case $1 in
        mex) echo octave-dev gcc g++ ;;
        display) echo xvfb xauth gnuplot-nox fonts-freefont-otf ;;
        latex) echo texlive-latex-base ;;
        chromium) echo chromium fonts-dejavu-core ;;
        wine) echo wine64 wine ;;
        *) echo "$1" ;;
    esac
}

fedora_packages() {
    case $1 in
        mex) echo octave-devel gcc-c++ ;;
        display) echo xorg-x11-server-Xvfb gnuplot ;;
        latex) echo texlive-latex ;;
        *) echo "$1" ;;
    esac
}

missing=""
for tool in "$@"; do
    found "$tool" || missing="$missing $tool"
done
[ -z "$missing" ] && exit 0

as_root=""
[ "$(id -u)" = 0 ] || as_root="sudo -n"
advice="conda install -c conda-forge$missing"
if any_of apt-get; then
    packages=$(for tool in $missing; do debian_packages "$tool"; done | xargs)
    advice="sudo apt-get install $packages"
    $as_root apt-get -qq update &&
        $as_root env DEBIAN_FRONTEND=noninteractive apt-get -qq install -y --no-install-recommends $packages >/dev/null
elif any_of dnf; then
    packages=$(for tool in $missing; do fedora_packages "$tool"; done | xargs)
    advice="sudo dnf install $packages"
    $as_root dnf install -y $packages
elif any_of brew; then
    advice="brew install$missing"
    for tool in $missing; do
        case $tool in octave | chromium) brew install "$tool" ;; esac
    done
fi

for tool in $missing; do
    found "$tool" || echo "Could not install $tool, so the tests that need it are skipped. To get it: $advice" >&2
done
exit 0
