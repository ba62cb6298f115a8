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

// A scan for each of many probes, in the plane. The block's registers are as above.
//
//	DI, R12  the probes' minima and maxima on the first axis; R11 their stride in bytes
//	R13      the probes that are left; AX the one at hand
//	BX       the first of the block's last eight boxes
//	R15      the mask of the boxes that count

#define SETUP_EACH(SIZE) \
	MOVQ  block+8(FP), SI     \
	MOVQ  n+16(FP), BX        \
	MOVQ  probes+24(FP), DI   \
	MOVQ  stride+32(FP), R11  \
	MOVQ  chosen+40(FP), R13  \
	LEAQ  (SI)(BX*SIZE), R8   \
	LEAQ  (R8)(BX*SIZE), R9   \
	LEAQ  (R9)(BX*SIZE), R10  \
	LEAQ  (R11*SIZE), R11     \
	LEAQ  (DI)(R11*2), R12    \
	MOVQ  BX, CX              \
	NEGQ  CX                  \
	MOVQ  $-1, R15            \
	SHRQ  CX, R15             \
	DECQ  BX                  \
	ANDQ  $-8, BX             \
	MOVQ  $0, ret+56(FP)

#define BEGIN_PROBE(SIZE, BROADCAST) \
	BSFQ      R13, AX            \
	LEAQ      (DI)(AX*SIZE), CX  \
	LEAQ      (R12)(AX*SIZE), DX \
	BROADCAST (CX), Y0           \
	BROADCAST (CX)(R11*1), Y1    \
	BROADCAST (DX), Y2           \
	BROADCAST (DX)(R11*1), Y3    \
	XORL      DX, DX             \
	MOVQ      BX, CX             \
	CMPB      earlier+49(FP), $0 \
	JE        begun              \
	MOVQ      AX, CX             \
	ANDQ      $-8, CX            \
	XORL      R15, R15           \
	BTSQ      AX, R15            \
	DECQ      R15                \
begun:

#define END_PROBE \
	ANDQ    R15, DX        \
	MOVQ    hits+0(FP), CX \
	MOVQ    DX, (CX)(AX*8) \
	POPCNTQ DX, DX         \
	ADDQ    DX, ret+56(FP) \
	LEAQ    -1(R13), CX    \
	ANDQ    CX, R13        \
	JNZ     probe          \
	VZEROUPPER             \
	RET

#define EIGHT_INTS_ACROSS \
	VMOVDQU  (R9)(CX*4), Y6       \
	VMOVDQU  (R10)(CX*4), Y7      \
	VPCMPGTD (SI)(CX*4), Y2, Y4   \
	VPCMPGTD (R8)(CX*4), Y3, Y5   \
	VPCMPGTD Y0, Y6, Y6           \
	VPCMPGTD Y1, Y7, Y7           \
	VPAND    Y5, Y4, Y4           \
	VPAND    Y7, Y6, Y6           \
	VPAND    Y6, Y4, Y4           \
	COLLECT(VMOVMSKPS, 8)

// AVX2 has no integer ≤, so this finds the boxes that miss.
#define EIGHT_INTS_APART \
	VMOVDQU  (SI)(CX*4), Y4       \
	VMOVDQU  (R8)(CX*4), Y5       \
	VPCMPGTD Y2, Y4, Y4           \
	VPCMPGTD Y3, Y5, Y5           \
	VPCMPGTD (R9)(CX*4), Y0, Y6   \
	VPCMPGTD (R10)(CX*4), Y1, Y7  \
	VPOR     Y5, Y4, Y4           \
	VPOR     Y7, Y6, Y6           \
	VPOR     Y6, Y4, Y4           \
	COLLECT(VMOVMSKPS, 8)

// func scanInt32(block *int32, n int, probe *int32, stride, dims int, closed bool) uint64
TEXT ·scanInt32(SB), NOSPLIT, $0-56
	SETUP(4)

axes:
	BEGIN_AXES(4, VPBROADCASTD)
	CMPB closed+40(FP), $0
	JNE  closed

open:
	EIGHT_INTS_ACROSS
	SUBQ     $8, CX
	JGE      open
	JMP      next

closed:
	EIGHT_INTS_APART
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

// func scanEachInt32(hits *masks, block *int32, n int, probes *int32, stride int, chosen uint64, closed, earlier bool) int
TEXT ·scanEachInt32(SB), NOSPLIT, $0-64
	SETUP_EACH(4)

probe:
	BEGIN_PROBE(4, VPBROADCASTD)
	CMPB closed+48(FP), $0
	JNE  closed

open:
	EIGHT_INTS_ACROSS
	SUBQ $8, CX
	JGE  open
	END_PROBE

closed:
	EIGHT_INTS_APART
	SUBQ $8, CX
	JGE  closed
	NOTQ DX
	END_PROBE

// func scanEachFloat64(hits *masks, block *float64, n int, probes *float64, stride int, chosen uint64, closed, earlier bool) int
TEXT ·scanEachFloat64(SB), NOSPLIT, $0-64
	SETUP_EACH(8)

probe:
	BEGIN_PROBE(8, VBROADCASTSD)
	CMPB closed+48(FP), $0
	JNE  closed

open:
	FOUR_FLOATS(32, LT, GT)
	FOUR_FLOATS(0, LT, GT)
	SUBQ $8, CX
	JGE  open
	END_PROBE

closed:
	FOUR_FLOATS(32, LE, GE)
	FOUR_FLOATS(0, LE, GE)
	SUBQ $8, CX
	JGE  closed
	END_PROBE
