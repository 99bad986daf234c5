# a list
-y rtl +incdir+rtl+. +define+A=1+B // why 
 /* no */ top.v *.v $RTL ${RTL} -G N=8 -DX --top top -v top.v +libext+.v
-F list.f
