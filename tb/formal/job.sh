#!/bin/bash
# One job of `make formal`:  job.sh LCDV FOLDER KIND MODULE BUS_WIDTH busy|delay MHZ [RULE]
#
#   prove   the rules hold for ever, with the module's real parameters
#   cover   each rule's condition occurs
#   break   the wrong master listed for RULE breaks that rule
#   refuse  the proof fails on that wrong master
#
# A job passes only on its tool's own words for that result, never on an exit status alone.
set -Eeuo pipefail

lcdv=$1 kind=$3 module=$4 bus=$5 pace=$6 mhz=$7 rule=${8:-}
here=$(dirname "$0")
name=$kind-$module-${bus}bit-$pace-${mhz}MHz${rule:+-$rule}
work=$2/$name
log=$work/log

mkdir -p "$work"
rm -f "$work"/{model.smt2,model.aig,trace.vcd}
trap 'echo "FAILED  $name: see $log"; grep -E "ERROR|rror:|Assert failed" "$log" >&2' ERR
: >"$log"

edit=
[[ -z $rule ]] || edit=$(sed -n "s/^$rule  *//p" "$here/wrong_masters.txt")
sed -e "$edit" "$here"/../../rtl/lcdv_master*.v >"$work/master.v"

flags=$("$lcdv" modules "$module" --params --format flags | tr ' ' '\n')
limits=$(grep -E '^T_(CYCLE|HIGH|LOW|ADDR_.*|DATA_SETUP|DATA_HOLD|READ_.*)_NS=' <<<"$flags")
[[ $(wc -l <<<"$limits") == 9 ]]
polls=$([[ $pace == busy ]] && echo 1 || echo 0)
shape="CLK_HZ=${mhz}000000 BUS_WIDTH=$bus BUSY_POLL=$polls T_SKEW_NS=10"

# A search runs clock by clock from the reset, so it gets a master that hardly waits.
short_waits="T_POWER_ON_NS=0 T_WAKE_LONG_NS=0 T_WAKE_SHORT_NS=0 T_TIMEOUT_NS=5000
  T_CLEAR_NS=0 T_COMMAND_NS=0 T_DATA_NS=0"

settings() { tr -s ' \n' ' ' <<<"$*" | sed -E 's/([A-Z_]+)=/-set \1 /g'; }

# elaborate MORE_PARAMETERS YOSYS_COMMANDS. The master's registers lose their initial values, so
# that it starts in any state.
elaborate() {
  yosys -q -p "
    read_verilog -defer -formal $work/master.v $(echo "$here"/lcdv_formal_*.v)
    chparam $(settings "$flags $shape $1") lcdv_master
    chparam $(settings "$limits $shape") lcdv_formal_rules lcdv_formal_top
    hierarchy -check -top lcdv_formal_top
    proc; setattr -unset init *lcdv_master*/w:*; flatten
    $2" >>"$log" 2>&1
}

smtbmc() {
  yosys-smtbmc -s z3 --unroll --noprogress -t 3 --dump-vcd "$work/trace.vcd" "$@" \
    "$work/model.smt2" >>"$log" 2>&1 || true
}

# Both halves of the induction; each leaves a status in the log.
induct() {
  elaborate "" "chformal -cover -remove; opt_clean; wreduce; write_smt2 -wires $work/model.smt2"
  smtbmc
  smtbmc -i
}

# Seeded random simulation, until each assertion that these commands leave has failed
search() {
  elaborate "$short_waits" "$1; opt_clean; opt_expr -keepdc; wreduce; select -assert-any t:\$assert
    techmap; setundef -anyseq; aigmap; opt_clean; write_aiger -zinit $work/model.aig"
  yosys-abc -c "read $work/model.aig; strash; sim3 -a -W 1 -F 1000 -R 100" >>"$log" 2>&1
  grep -Eq 'solved +([0-9]+) out of +\1 outputs' "$log"
}

case $kind in
  prove)
    induct
    [[ $(grep -c 'Status: PASSED' "$log") == 2 ]]
    ;;
  refuse)
    induct
    grep -q 'Assert failed' "$log"
    ;;
  cover) search "chformal -assert -remove; techmap -map $here/cover_to_assert.techmap" ;;
  break) search "chformal -remove c:* c:*.$rule %d" ;;
  *) false ;;
esac
echo "ok      $name"
