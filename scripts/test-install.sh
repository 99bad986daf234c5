#!/bin/sh
# test-install.sh ARCHIVE: installs from that archive and from a git URL of this tree, removes the sources, and
# uses each installation as someone who cannot write to it.
set -eu
archive=$(realpath "$1")
work=$(mktemp -d)
trap 'chmod -R u+w "$work"; rm -rf "$work"' EXIT
chmod 755 "$work"
unset MAKEFLAGS MAKELEVEL BUILD DESTDIR

# Root may write anywhere, so it steps down.
as_stranger() {
    if [ "$(id -u)" = 0 ]; then setpriv --reuid nobody --regid nogroup --clear-groups "$@"; else "$@"; fi
}

# expect STATUS COMMAND...
expect() {
    wanted=$1
    shift
    status=0
    (cd "$home" && as_stranger env -i HOME="$home" PATH="$prefix/bin:/usr/local/bin:/usr/bin:/bin" \
        PKG_CONFIG_PATH="$prefix/lib/pkgconfig" "$@") >"$work/log" 2>&1 || status=$?
    if [ "$status" != "$wanted" ]; then
        cat "$work/log"
        echo "FAIL  $*: exit $status, not $wanted"
        exit 1
    fi
    echo "ok    exit $status: $*"
}

try() {
    prefix=$work/$1-prefix
    home=$work/$1-home
    echo "Installing from the $1"
    make -C "$work/$1" install PREFIX="$prefix" >"$work/log" 2>&1 || { cat "$work/log"; exit 1; }
    rm -rf "${work:?}/$1"
    chmod -R a-w "$prefix"
    mkdir -m 777 "$home"
    expect 1 touch "$prefix/bin/mine"
    expect 0 cp -r --no-preserve=mode "$prefix/share/lcdverify/examples" "$prefix/share/lcdverify/vectors" .
    expect 0 lcdv run vectors/hello.vec --module FDNC1602G --wave hello.fst
    expect 0 lcdv run vectors/hello.vec --module FDNC1602G --clock 1MHz --engine systemc
    expect 0 lcdv check hello.fst --module FDNC1602G --expect 1=Hello,
    expect 1 lcdv check hello.fst --module FDCC0802B
    expect 1 lcdv sim examples/master/hello.v --for 60ms
    expect 0 lcdv sim examples/master/hello_fixed.v --for 60ms --expect 1=Hello
    expect 0 make -C examples/c
    expect 0 make -C examples/verilog icarus
    expect 0 make -C examples/vhdl
}

mkdir "$work/archive"
tar -xzf "$archive" -C "$work/archive" --strip-components 1
try archive
git clone --quiet "file://$PWD" "$work/clone"
try clone
