//go:build !purego

#include "go_asm.h"
#include "textflag.h"

//	DI  the word; CX the words left; AX its id
//	SI  the boxes; Y0 one of them
//	Y1 to Y5  origin, scale, zero, last cell and shifts
//	Y6 to Y9  the masks that spread 16 bits four apart

#define CONSTANT(VALUE, X, Y) \
	MOVQ         $VALUE, AX \
	VMOVQ        AX, X      \
	VPBROADCASTQ X, Y

#define SETUP \
	MOVQ         words+0(FP), DI        \
	MOVQ         n+8(FP), CX            \
	MOVQ         boxes+16(FP), SI       \
	MOVQ         p+24(FP), BX           \
	VMOVUPD      plane_origin(BX), Y1   \
	VMOVUPD      plane_scale(BX), Y2    \
	VXORPD       Y3, Y3, Y3             \
	VBROADCASTSD plane_lastCell(BX), Y4 \
	VMOVDQU      plane_shift(BX), Y5    \
	MOVQ         plane_idMask(BX), BX   \
	CONSTANT(0x000000ff000000ff, X6, Y6) \
	CONSTANT(0x000f000f000f000f, X7, Y7) \
	CONSTANT(0x0303030303030303, X8, Y8) \
	CONSTANT(0x1111111111111111, X9, Y9)

#define SPREAD(BY, MASK) \
	VPSLLQ $BY, Y0, Y10 \
	VPOR   Y10, Y0, Y0  \
	VPAND  MASK, Y0, Y0

// VMAXPD turns a NaN, which is zero times infinity, into cell 0.
#define ENCODE \
	VSUBPD       Y1, Y0, Y0   \
	VMULPD       Y2, Y0, Y0   \
	VMAXPD       Y3, Y0, Y0   \
	VMINPD       Y4, Y0, Y0   \
	VCVTTPD2DQY  Y0, X0       \
	VPMOVZXDQ    X0, Y0       \
	SPREAD(24, Y6)            \
	SPREAD(12, Y7)            \
	SPREAD(6, Y8)             \
	SPREAD(3, Y9)             \
	VPSLLVQ      Y5, Y0, Y0   \
	VEXTRACTI128 $1, Y0, X10  \
	VPOR         X10, X0, X0  \
	VPSRLDQ      $8, X0, X10  \
	VPOR         X10, X0, X0  \
	VMOVQ        X0, DX       \
	ORQ          AX, DX       \
	MOVQ         DX, (DI)     \
	ADDQ         $8, DI       \
	DECQ         CX           \
	JNZ          word         \
	VZEROUPPER                \
	RET

// func encodeInt32(words *uint64, n int, boxes *int32, p *plane)
TEXT ·encodeInt32(SB), NOSPLIT, $0-32
	SETUP

word:
	MOVQ      (DI), AX
	ANDQ      BX, AX
	LEAQ      (AX)(AX*1), DX
	VCVTDQ2PD (SI)(DX*8), Y0
	ENCODE

// func encodeFloat64(words *uint64, n int, boxes *float64, p *plane)
TEXT ·encodeFloat64(SB), NOSPLIT, $0-32
	SETUP

word:
	MOVQ    (DI), AX
	ANDQ    BX, AX
	LEAQ    (AX*4), DX
	VMOVUPD (SI)(DX*8), Y0
	ENCODE
