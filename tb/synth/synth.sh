#!/bin/bash
# `make synth`:  synth.sh FOLDER
#
# Leaves each design's netlist (NAME.v, of iCE40 cells) and logs in FOLDER, prints its figures, and
# fails if one misses its bound.
set -euo pipefail

folder=$1
rtl=$(dirname "$0")/../../rtl
missed=0

mkdir -p "$folder"

# Yosys commands that fail unless the netlist is built as the manual says
declare -A structure=(
  # No logic lies between an input and an output, or between a flip-flop and an LCD pin.
  [lcdv_master]="select -assert-none i:* %co*:+SB_LUT4,SB_CARRY o:* %i
    select -assert-none o:lcd_* %a %ci1 t:SB_LUT4 t:SB_CARRY %u %i"
  # Each RAM has two read ports, so it takes two blocks.
  [lcdv_controller]="select -assert-count 2 t:SB_RAM40_4K c:ram.ddram_q* %i
    select -assert-count 2 t:SB_RAM40_4K c:ram.cgram_q* %i"
)

row() { printf '%-26s %5s %6s %5s %6s %4s %7s %6s  %s\n' "$@"; }
count() { awk -v cell="$1" '$1 ~ cell { n += $2 } END { print n + 0 }' "$2"; }

# build NAME TOP MOST_LUT4 LEAST_MHZ [PARAMETER=VALUE]...
build() {
  local name=$1 top=$2 most_luts=$3 least_mhz=$4 out=$folder/$1 parameter settings=
  for parameter in "${@:5}"; do settings+=" -chparam ${parameter/=/ }"; done
  rm -f "$out".{v,json,stat}

  yosys -q -l "$out.yosys.log" -p "
    read_verilog -defer $(echo "$rtl/$top"*.v)
    hierarchy -check -top $top $settings; rename -top $top
    proc; select -assert-none t:\$*latch* t:\$sr
    synth_ice40 -top $top -json $out.json; check -assert
    tee -q -o $out.stat stat; write_verilog -noattr $out.v
    splitnets -ports; ${structure[$top]}"
  nextpnr-ice40 --hx1k --package tq144 --seed 1 --freq "$least_mhz" --timing-allow-fail \
    --json "$out.json" >"$out.nextpnr.log" 2>&1 || { tail "$out.nextpnr.log" >&2; exit 2; }

  # The slowest clock, after routing
  local luts cells mhz verdict=ok
  luts=$(count SB_LUT4 "$out.stat")
  cells=$(sed -nE 's/.*ICESTORM_LC: +([0-9]+)\/.*/\1/p' "$out.nextpnr.log")
  mhz=$(sed -nE '/Routing complete/,$s/.*Max frequency.*: ([0-9]+)\.[0-9]+ MHz.*/\1/p' \
    "$out.nextpnr.log" | sort -n | sed -n 1p)
  if ((luts == 0 || luts > most_luts || ${mhz:-0} < least_mhz)); then verdict=MISSED missed=1; fi
  row "$name" "$luts" "$most_luts" "$(count SB_DFF "$out.stat")" "$cells" \
    "$(count SB_RAM "$out.stat")" "${mhz:-none}" "$least_mhz" $verdict
}

row "iCE40 HX1K" LUT4 most FFs cells RAM MHz least ""

# The bounds on size are two public cores in this flow: smaller than one that polls on 8 bits (143),
# and no larger than a minimal write-only one on 4 bits (78).
for mhz in 50 100; do
  clock=CLK_HZ=${mhz}000000
  build "master-8bit-busy-${mhz}MHz" lcdv_master 142 100 "$clock" BUS_WIDTH=8 BUSY_POLL=1
  build "master-4bit-busy-${mhz}MHz" lcdv_master 142 100 "$clock" BUS_WIDTH=4 BUSY_POLL=1
  build "master-8bit-delay-${mhz}MHz" lcdv_master 78 100 "$clock" BUS_WIDTH=8 BUSY_POLL=0
  build "master-4bit-delay-${mhz}MHz" lcdv_master 78 100 "$clock" BUS_WIDTH=4 BUSY_POLL=0
done

# Its fastest clock is E, at 2 MHz.
build controller lcdv_controller 500 2

echo "No latches; DDRAM and CGRAM are in block RAM. The netlists are $folder/*.v"
exit $missed
