# The SystemC engine's C half. Its C++ half is compiled when first needed, so lcdv does not link SystemC.

TB_FOLDERS += systemc
