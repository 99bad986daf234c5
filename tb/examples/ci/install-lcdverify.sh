#!/bin/sh
# install-lcdverify.sh GIT_URL PREFIX: builds and installs lcdverify on Debian, and leaves no sources behind.
set -eu
sources=$(mktemp -d)
trap 'rm -rf "$sources"' EXIT

git clone --quiet --depth 1 "$1" "$sources"
"$sources/scripts/packages.sh" install build
make -C "$sources" install PREFIX="$2"
