! What every random sequence includes. The sequence defines the offsets of a snapshot's fields from its data.

	.register %g2, #scratch
	.register %g3, #scratch
	.register %g6, #scratch
	.register %g7, #scratch

! These bits of %fsr are left out of the comparison. QEMU 7.2 detects tininess after rounding, and V9 recommends before.
! test_float.c tests them.
	.set UNDERFLOW, 0x84

	.section .bss
	.balign 64
	.skip 65536
stack_top:
	.skip 1024
data:
	.skip SPARE + 8

	.macro fill_window first
	add %g5, \first, %g6
	.irp register, l0, l1, l2, l3, l4, l5, l6, l7, o0, o1, o2, o3, o4, o5, o7
	mulx %g6, -77, %\register
	add %\register, 1, %g6
	.endr
	.endm

	.macro linux_call number
	mov \number, %g1
	ta 0x6d
	.endm

	.macro begin
	.global _start
_start:
	.irp register, g1, g2, g3, g4, g5, i0, i1, i2, i3, i4, i5, i7
	clr %\register
	.endr
	set data, %g7
	set stack_top - 2047, %fp
	sub %fp, 192, %sp
	fill_window 1
	wr %g0, 0, %ccr
	wr %g0, 0, %y
	wr %g0, 0x80, %asi
	.endm

	.macro finish
	clr %o0
	linux_call 1
	.endm

! Writes a snapshot, and goes on from the second instruction after the one at %g6 with nothing changed.
	.text
snapshot:
	.set offset, REGISTERS
	.irp group, g, o, l, i
	.irp number, 0, 1, 2, 3, 4, 5, 6, 7
	stx %\group\number, [%g7 + offset]
	.set offset, offset + 8
	.endr
	.endr
	.irp number, 0, 2, 4, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24, 26, 28, 30
	std %f\number, [%g7 + DOUBLES + 4 * \number]
	.endr
	.irp number, 32, 34, 36, 38, 40, 42, 44, 46, 48, 50, 52, 54, 56, 58, 60, 62
	std %f\number, [%g7 + DOUBLES + 4 * \number]
	.endr
	rd %ccr, %g1
	stx %g1, [%g7 + CCR]
	rd %y, %g1
	stx %g1, [%g7 + Y]
	rd %asi, %g1
	stx %g1, [%g7 + ASI]
	stx %fsr, [%g7 + FSR]
	ldx [%g7 + FSR], %g1
	andn %g1, UNDERFLOW, %g1
	stx %g1, [%g7 + FSR]

	mov 1, %o0
	add %g7, REGISTERS, %o1
	mov SPARE - REGISTERS, %o2
	linux_call 4

	ldx [%g7 + CCR], %g1
	wr %g1, 0, %ccr
	ldx [%g7 + REGISTERS + 8 * 1], %g1
	ldx [%g7 + REGISTERS + 8 * 8], %o0
	ldx [%g7 + REGISTERS + 8 * 9], %o1
	jmp %g6 + 8
	ldx [%g7 + REGISTERS + 8 * 10], %o2
