#!/bin/sh
# waves.sh LCDV BUILD [WAVE]: opens that wave, or else the first that `make verify` left, or else a demonstration.
set -eu
lcdv=$1
build=$2
wave=${3:-}

if [ -z "$wave" ]; then
    for failure in "$build"/verify/failures/*.fst; do
        if [ -n "$wave" ]; then
            echo "Another failing case: $failure"
        elif [ -f "$failure" ]; then
            wave=$failure
        fi
    done
fi

if [ -z "$wave" ]; then
    echo "No failing case has left a wave, so here is one: the 5 V master on the 3 V module."
    wave=$build/demonstration.fst
    "$lcdv" run vectors/must-fail/five-volt-master.vec --wave "$wave" || [ $? = 1 ]
fi

if [ ! -f "$wave" ]; then
    echo "There is no file $wave" >&2
    exit 2
fi

# A save file names its wave. Where the user has one of their own, ours is the second.
open=$wave
for save_file in "${wave%.*}.gtkw" "${wave%.*}.lcdv.gtkw"; do
    [ ! -f "$save_file" ] || open=$save_file
done

if [ -z "${DISPLAY:-}${WAYLAND_DISPLAY:-}" ]; then
    echo "There is no display. Where there is one, with $wave beside it, open: gtkwave $open"
elif [ "$open" = "$wave" ]; then
    scripts/packages.sh check waves && exec gtkwave -- "$wave"
else
    scripts/packages.sh check waves && exec gtkwave --dump "$wave" --save "$open"
fi
