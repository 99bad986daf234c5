# Turns a VCD that lcdv wrote into a Verilog module that gives the same pins at the same times.
BEGIN {
    print "`timescale 1ps/1ps"
    print "module playback(output reg e = 0, rs = 0, output wire [7:0] db);"
    print "reg on = 0; reg [7:0] data = 0; assign db = on ? data : 8'bz;"
    print "initial begin"
}
$1 == "$scope" { scope = $3 }
$1 == "$var" && scope == "pins" { name[$4] = $5 }
/^#/ { time = substr($1, 2); if (time + 0 > last) print "#(64'd" sprintf("%.0f", time - last) ");"; last = time + 0 }
/^[01]/ && name[substr($1, 2)] ~ /^(e|rs)$/ { print name[substr($1, 2)] " = " substr($1, 1, 1) ";" }
/^b/ && name[$2] == "db" { print $1 ~ /z/ ? "on = 0;" : "on = 1; data = 8'" $1 ";" }
END { print "#1 $finish; end endmodule" }
