//go:build !purego

#include "textflag.h"

// A scan tests two neighbouring axes at a time, eight boxes at a time, from the
// end of the block to its start. With an odd number of axes one is tested twice.
//
//	SI, R8    the block's minima on the two axes
//	R9, R10   its maxima
//	DI        the probe's minimum on the first axis
//	R11       the probe's stride in bytes; R12 the same times dims
//	Y0 to Y3  the probe's two minima and two maxima
//	R13       axes left; CX the first of the eight boxes
//	DX        the boxes that hit on these axes; AX those that hit on all so far

#define SETUP(SIZE) \
	MOVQ  block+0(FP), SI    \
	MOVQ  n+8(FP), BX        \
	MOVQ  probe+16(FP), DI   \
	MOVQ  stride+24(FP), R11 \
	MOVQ  dims+32(FP), R13   \
	LEAQ  (R11*SIZE), R11    \
	MOVQ  R11, R12           \
	IMULQ R13, R12           \
	MOVQ  BX, R9             \
	IMULQ R13, R9            \
	LEAQ  (SI)(R9*SIZE), R9  \
	MOVQ  BX, CX             \
	NEGQ  CX                 \
	MOVQ  $-1, AX            \
	SHRQ  CX, AX

#define BEGIN_AXES(SIZE, BROADCAST) \
	LEAQ      (SI)(BX*SIZE), R8  \
	LEAQ      (R9)(BX*SIZE), R10 \
	LEAQ      (DI)(R12*1), DX    \
	BROADCAST (DI), Y0           \
	BROADCAST (DI)(R11*1), Y1    \
	BROADCAST (DX), Y2           \
	BROADCAST (DX)(R11*1), Y3    \
	LEAQ      -1(BX), CX         \
	ANDQ      $-8, CX            \
	XORL      DX, DX

// Goes on to the axes after next, or to the last two, or returns.
#define END_AXES(SIZE) \
	ANDQ DX, AX              \
	JZ   done                \
	SUBQ $2, R13             \
	JLE  done                \
	CMPQ R13, $1             \
	JE   step                \
	LEAQ (SI)(BX*SIZE), SI   \
	LEAQ (R9)(BX*SIZE), R9   \
	ADDQ R11, DI             \
step:                        \
	LEAQ (SI)(BX*SIZE), SI   \
	LEAQ (R9)(BX*SIZE), R9   \
	ADDQ R11, DI             \
	JMP  axes                \
done:                        \
	VZEROUPPER               \
	MOVQ AX, ret+48(FP)      \
	RET

// Shifts the signs of Y4 into DX.
#define COLLECT(MOVMSK, LANES) \
	MOVMSK Y4, R14   \
	SHLQ   $LANES, DX \
	ORQ    R14, DX

// func scanInt32(block *int32, n int, probe *int32, stride, dims int, closed bool) uint64
TEXT ·scanInt32(SB), NOSPLIT, $0-56
	SETUP(4)

axes:
	BEGIN_AXES(4, VPBROADCASTD)
	CMPB closed+40(FP), $0
	JNE  closed

open:
	VMOVDQU  (R9)(CX*4), Y6
	VMOVDQU  (R10)(CX*4), Y7
	VPCMPGTD (SI)(CX*4), Y2, Y4
	VPCMPGTD (R8)(CX*4), Y3, Y5
	VPCMPGTD Y0, Y6, Y6
	VPCMPGTD Y1, Y7, Y7
	VPAND    Y5, Y4, Y4
	VPAND    Y7, Y6, Y6
	VPAND    Y6, Y4, Y4
	COLLECT(VMOVMSKPS, 8)
	SUBQ     $8, CX
	JGE      open
	JMP      next

closed:
	// AVX2 has no integer ≤, so this finds the boxes that miss.
	VMOVDQU  (SI)(CX*4), Y4
	VMOVDQU  (R8)(CX*4), Y5
	VPCMPGTD Y2, Y4, Y4
	VPCMPGTD Y3, Y5, Y5
	VPCMPGTD (R9)(CX*4), Y0, Y6
	VPCMPGTD (R10)(CX*4), Y1, Y7
	VPOR     Y5, Y4, Y4
	VPOR     Y7, Y6, Y6
	VPOR     Y6, Y4, Y4
	COLLECT(VMOVMSKPS, 8)
	SUBQ     $8, CX
	JGE      closed
	NOTQ     DX

next:
	END_AXES(4)

#define LT $0x11
#define LE $0x12
#define GE $0x1d
#define GT $0x1e

#define FOUR_FLOATS(OFFSET, BELOW, ABOVE) \
	VCMPPD ABOVE, OFFSET(SI)(CX*8), Y2, Y4  \
	VCMPPD ABOVE, OFFSET(R8)(CX*8), Y3, Y5  \
	VCMPPD BELOW, OFFSET(R9)(CX*8), Y0, Y6  \
	VCMPPD BELOW, OFFSET(R10)(CX*8), Y1, Y7 \
	VANDPD Y5, Y4, Y4                       \
	VANDPD Y7, Y6, Y6                       \
	VANDPD Y6, Y4, Y4                       \
	COLLECT(VMOVMSKPD, 4)

// func scanFloat64(block *float64, n int, probe *float64, stride, dims int, closed bool) uint64
TEXT ·scanFloat64(SB), NOSPLIT, $0-56
	SETUP(8)

axes:
	BEGIN_AXES(8, VBROADCASTSD)
	CMPB closed+40(FP), $0
	JNE  closed

open:
	FOUR_FLOATS(32, LT, GT)
	FOUR_FLOATS(0, LT, GT)
	SUBQ $8, CX
	JGE  open
	JMP  next

closed:
	FOUR_FLOATS(32, LE, GE)
	FOUR_FLOATS(0, LE, GE)
	SUBQ $8, CX
	JGE  closed

next:
	END_AXES(8)
