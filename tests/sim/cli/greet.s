! Prints "hello" and exits with the status STATUS.
	.global	_start
_start:	mov	1, %o0
	set	text, %o1
	mov	6, %o2
	mov	4, %g1
	ta	0x6d
	mov	STATUS, %o0
	mov	1, %g1
	ta	0x6d

	.section .rodata
text:	.ascii	"hello\n"
