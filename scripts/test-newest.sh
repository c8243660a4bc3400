#!/bin/sh
# Run the main job from a wheel, and then all the tests, on Python 3.14 and Octave 10. Arguments go to pytest.
set -eu
. scripts/platform-common.sh
sh scripts/system-packages.sh mex display latex chromium

home=$PLATFORMS/newest
[ -x "$home/bin/octave-cli" ] || micromamba create --quiet -y -p "$home" -c conda-forge octave=10.3.0 python=3.14 pip
build_wheel "$home/wheel"
export OCTAVE_HOME="$home" PATH="$home/bin:$PATH" CI=true
export CC=gcc CXX=g++ # This Octave would ask for the compilers that conda-forge built it with.

python -m pip install --quiet "pip>=25.1"
python -m pip uninstall --quiet --yes gkls2py
python -m pip install --quiet "$home"/wheel/*.whl
python scripts/check_wheel.py

python -m pip install --quiet -e ".[octave,gui,cluster]" --group dev
python -m pytest -n auto --maxprocesses 4 --dist worksteal "$@"
