//go:build !purego

#include "textflag.h"

// A gather first asks for all its boxes, so that their cache misses overlap.
//
//	DI  the box's place in the block's first column; R8 in its third
//	SI  the boxes
//	DX  the ids; BX their number; CX the position among them

#define SETUP(SIZE, SHIFT) \
	MOVQ block+0(FP), DI       \
	MOVQ boxes+8(FP), SI       \
	MOVQ ids+16(FP), DX        \
	MOVQ n+24(FP), BX          \
	LEAQ (DI)(BX*SIZE), R8     \
	LEAQ (R8)(BX*SIZE), R8     \
	MOVQ BX, CX                \
fetch:                         \
	MOVL       -4(DX)(CX*4), AX \
	SHLQ       $SHIFT, AX      \
	PREFETCHT0 (SI)(AX*1)      \
	DECQ       CX              \
	JNZ        fetch

#define NEXT_BOX(SIZE) \
	ADDQ $SIZE, DI \
	ADDQ $SIZE, R8 \
	INCQ CX        \
	CMPQ CX, BX    \
	JLT  box

// func gatherInt32(block, boxes, ids *int32, n int, extremes *int32)
TEXT ·gatherInt32(SB), NOSPLIT, $0-40
	SETUP(4, 4)
	VMOVDQU (SI)(AX*1), X0
	VMOVDQA X0, X1

box:
	MOVL    (DX)(CX*4), AX
	SHLQ    $4, AX
	VMOVDQU (SI)(AX*1), X2
	VPMINSD X2, X0, X0
	VPMAXSD X2, X1, X1
	VMOVD   X2, (DI)
	VPEXTRD $1, X2, (DI)(BX*4)
	VPEXTRD $2, X2, (R8)
	VPEXTRD $3, X2, (R8)(BX*4)
	NEXT_BOX(4)

	MOVQ    extremes+32(FP), AX
	VMOVDQU X0, (AX)
	VMOVDQU X1, 16(AX)
	RET

// func gatherFloat64(block, boxes *float64, ids *int32, n int, extremes *float64)
TEXT ·gatherFloat64(SB), NOSPLIT, $0-40
	SETUP(8, 5)
	VMOVUPD (SI)(AX*1), Y0
	VMOVAPD Y0, Y1

box:
	MOVL         (DX)(CX*4), AX
	SHLQ         $5, AX
	VMOVUPD      (SI)(AX*1), Y2
	VMINPD       Y2, Y0, Y0
	VMAXPD       Y2, Y1, Y1
	VEXTRACTF128 $1, Y2, X3
	VMOVLPD      X2, (DI)
	VMOVHPD      X2, (DI)(BX*8)
	VMOVLPD      X3, (R8)
	VMOVHPD      X3, (R8)(BX*8)
	NEXT_BOX(8)

	MOVQ    extremes+32(FP), AX
	VMOVUPD Y0, (AX)
	VMOVUPD Y1, 32(AX)
	VZEROUPPER
	RET

// func prefetchBytes(start unsafe.Pointer, size uintptr)
TEXT ·prefetchBytes(SB), NOSPLIT, $0-16
	MOVQ start+0(FP), AX
	MOVQ size+8(FP), BX
	ADDQ AX, BX
	ANDQ $-64, AX

	// Four lines at a time, since the end of a loop is hard to predict.
lines:
	PREFETCHT0 (AX)
	PREFETCHT0 64(AX)
	PREFETCHT0 128(AX)
	PREFETCHT0 192(AX)
	ADDQ       $256, AX
	CMPQ       AX, BX
	JB         lines
	RET
