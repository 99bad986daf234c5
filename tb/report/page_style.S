/* LCDV_HTML_STYLE (html.h) is the text of page.css. */
    .section .rodata
    .globl LCDV_HTML_STYLE
    .hidden LCDV_HTML_STYLE
LCDV_HTML_STYLE:
    .incbin "tb/report/page.css"
    .byte 0

    .section .note.GNU-stack, "", %progbits
