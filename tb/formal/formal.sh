#!/bin/bash
# Runs every job of `make formal`, on all cores:  formal.sh LCDV FOLDER MODULES CLOCKS_MHZ
set -euo pipefail

lcdv=$1 folder=$2 modules=$3 clocks=$4
here=$(dirname "$0")

[[ -n $modules && -n $clocks ]] || { echo "no module or no clock to prove" >&2; exit 2; }

list_jobs() {
  for module in $modules; do
    for shape in {4,8}\ {busy,delay}; do
      for mhz in $clocks; do echo "prove $module $shape $mhz"; done
      echo "cover $module $shape 27"
    done
  done
  echo "refuse FM0802D 4 busy 100 e_high"
  grep -v '^#' "$here/wrong_masters.txt" | while read -r rule _; do
    echo "break FM0802D 4 $([[ $rule == never_reads ]] && echo delay || echo busy) 100 $rule"
  done
}

jobs=$(list_jobs)
xargs -L 1 -P "$(nproc)" "$here/job.sh" "$lcdv" "$folder" <<<"$jobs"
echo "formal: $(grep -c ^prove <<<"$jobs") configurations proved," \
  "$(grep -c ^cover <<<"$jobs") covered; $(grep -c ^break <<<"$jobs") wrong masters caught"
