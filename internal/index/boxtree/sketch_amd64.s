//go:build !purego

#include "textflag.h"

DATA steps<>+0(SB)/8, $253.0
DATA steps<>+8(SB)/8, $-1.0
DATA steps<>+16(SB)/8, $254.0
DATA steps<>+24(SB)/8, $0x8080808080808080
GLOBL steps<>(SB), RODATA|NOPTR, $32

// Reads bounds at AX with a stride of DX. Y0 gets their least x and y, twice, and Y1 the steps
// for each unit of those. Adding zero keeps an extent of -0 from turning the steps round.
#define FRAME \
	LEAQ         (AX)(DX*8), CX     \
	SHLQ         $4, DX             \
	VMOVSD       (AX), X0           \
	VMOVHPD      (CX), X0, X0       \
	VMOVSD       (AX)(DX*1), X1     \
	VMOVHPD      (CX)(DX*1), X1, X1 \
	VSUBPD       X0, X1, X1         \
	VXORPD       X2, X2, X2         \
	VADDPD       X2, X1, X1         \
	VMOVDDUP     steps<>+0(SB), X2  \
	VDIVPD       X1, X2, X1         \
	VINSERTF128  $1, X0, Y0, Y0     \
	VINSERTF128  $1, X1, Y1, Y1     \
	VBROADCASTSD steps<>+8(SB), Y8  \
	VBROADCASTSD steps<>+16(SB), Y9 \
	VMOVQ        steps<>+24(SB), X10

// Turns the four coordinates in Y4 into four signed bytes in X4. A NaN, which comes of an extent
// that is zero or endless, counts as no distance from the origin.
#define STEPS(ORIGIN, SCALE) \
	VSUBPD      ORIGIN, Y4, Y4 \
	VMULPD      SCALE, Y4, Y4  \
	VCMPPD      $7, Y4, Y4, Y5 \
	VANDPD      Y5, Y4, Y4     \
	VMAXPD      Y8, Y4, Y4     \
	VMINPD      Y9, Y4, Y4     \
	VSUBPD      Y8, Y4, Y4     \
	VCVTTPD2DQY Y4, X4         \
	VPACKUSDW   X4, X4, X4     \
	VPACKUSWB   X4, X4, X4     \
	VPXOR       X10, X4, X4

// func drawSketchFloat64(sketch *int8, block *float64, n int, bounds *float64, stride int)
TEXT ·drawSketchFloat64(SB), NOSPLIT, $0-40
	MOVQ sketch+0(FP), DI
	MOVQ block+8(FP), SI
	MOVQ n+16(FP), BX
	MOVQ bounds+24(FP), AX
	MOVQ stride+32(FP), DX
	FRAME
	MOVQ $4, DX

column:
	VBROADCASTSD X0, Y2
	VBROADCASTSD X1, Y3
	XORL         CX, CX

four:
	VMOVUPD (SI)(CX*8), Y4
	STEPS(Y2, Y3)
	VMOVD   X4, (DI)(CX*1)
	ADDQ    $4, CX
	CMPQ    CX, BX
	JLT     four

	VPERMILPD $1, X0, X0
	VPERMILPD $1, X1, X1
	LEAQ      (SI)(BX*8), SI
	ADDQ      BX, DI
	DECQ      DX
	JNZ       column
	VZEROUPPER
	RET

// For 32 boxes, sets SURE to those whose steps all overlap the window's in Y0 to Y3, and MISS to
// those that lie beyond them on some side.
#define COMPARE(OFFSET, SURE, MISS) \
	VMOVDQU   OFFSET(SI), Y4       \
	VMOVDQU   OFFSET(SI)(BX*1), Y5 \
	VMOVDQU   OFFSET(DI), Y6       \
	VMOVDQU   OFFSET(DI)(BX*1), Y7 \
	VPCMPGTB  Y4, Y2, Y8           \
	VPCMPGTB  Y5, Y3, Y9           \
	VPCMPGTB  Y0, Y6, Y10          \
	VPCMPGTB  Y1, Y7, Y11          \
	VPAND     Y9, Y8, Y8           \
	VPAND     Y11, Y10, Y10        \
	VPAND     Y10, Y8, Y8          \
	VPMOVMSKB Y8, SURE             \
	VPCMPGTB  Y2, Y4, Y4           \
	VPCMPGTB  Y3, Y5, Y5           \
	VPCMPGTB  Y6, Y0, Y6           \
	VPCMPGTB  Y7, Y1, Y7           \
	VPOR      Y5, Y4, Y4           \
	VPOR      Y7, Y6, Y6           \
	VPOR      Y6, Y4, Y4           \
	VPMOVMSKB Y4, MISS

// func scanSketchFloat64(sketch *int8, n int, bounds *float64, stride int, window *float64) (sure, possible uint64)
TEXT ·scanSketchFloat64(SB), NOSPLIT, $0-56
	MOVQ sketch+0(FP), SI
	MOVQ n+8(FP), BX
	MOVQ bounds+16(FP), AX
	MOVQ stride+24(FP), DX
	FRAME
	MOVQ    window+32(FP), AX
	VMOVUPD (AX), Y4
	STEPS(Y0, Y1)

	VPSRLD       $8, X4, X1
	VPSRLD       $16, X4, X2
	VPSRLD       $24, X4, X3
	VPBROADCASTB X4, Y0
	VPBROADCASTB X1, Y1
	VPBROADCASTB X2, Y2
	VPBROADCASTB X3, Y3
	LEAQ         (SI)(BX*2), DI
	COMPARE(0, R8, R9)
	COMPARE(32, R10, R11)
	VZEROUPPER

	SHLQ $32, R10
	SHLQ $32, R11
	ORQ  R10, R8
	ORQ  R11, R9
	NOTQ R9
	XORL AX, AX
	BTSQ BX, AX
	DECQ AX
	ANDQ AX, R8
	ANDQ AX, R9
	MOVQ R8, sure+40(FP)
	MOVQ R9, possible+48(FP)
	RET
