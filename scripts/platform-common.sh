# What test-newest.sh and test-windows.sh share. They run from the repository's root.
#
# The downloads go to GKLS2PY_PLATFORMS, or else to build/platforms, and are kept for the next run.
PLATFORMS=${GKLS2PY_PLATFORMS:-$PWD/build/platforms}
mkdir -p "$PLATFORMS"

if ! command -v micromamba >/dev/null; then
    echo "This needs micromamba, to get programs from conda-forge: https://mamba.readthedocs.io" >&2
    exit 1
fi

# Builds the wheel into the folder $1.
build_wheel() {
    rm -rf "$1"
    .venv/bin/python -m build --wheel --outdir "$1" . >/dev/null
}
