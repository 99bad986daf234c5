/* The table of lcdv_builtin (builtin.h), from the comma-separated, quoted paths in LCDV_FILES. */
    .section .data.rel.ro, "aw"
    .balign 8
    .globl lcdv_builtin_files
    .hidden lcdv_builtin_files
lcdv_builtin_files:
    .irp path, LCDV_FILES
    .pushsection .rodata
1:  .asciz "\path"
2:  .incbin "\path"
3:
    .popsection
    .dc.a 1b, 2b, 3b - 2b
    .endr
    .dc.a 0, 0, 0

    .section .note.GNU-stack, "", %progbits
