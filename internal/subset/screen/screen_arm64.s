#include "go_asm.h"
#include "textflag.h"
#include "../../simd/neon.h"

// See screen.go for what this computes. A plane takes two registers.
//	V0, V1  the cost    V2, V3  the saving    V4, V5  the candidate's ends    V20  the budget

#define PRICE(lo, hi, cost, saving) \
	OUTSIDE(lo, hi, 4, 4, 6);  \
	OUTSIDE(lo, hi, 5, 5, 7);  \
	UABD8(6, 7, 31);           \
	UMAX8(31, saving, saving); \
	UMAX8(6, 7, 7);            \
	UQADD8(7, cost, cost)

#define OVERSPENT(own, cost, saving) \
	UQSUB8(saving, cost, cost); \
	UQADD8(own, cost, cost);    \
	UQSUB8(20, cost, cost)

// func nextVector(axes, budget, skip int, o *Outline, blocks []uint16) int
TEXT ·nextVector(SB), NOSPLIT, $0-64
	MOVD axes+0(FP), R0
	MOVD budget+8(FP), R1
	MOVD skip+16(FP), R2
	MOVD o+24(FP), R3
	MOVD blocks_base+32(FP), R4
	MOVD blocks_len+40(FP), R5
	VDUP R1, V20.H8
	ADD  R5<<1, R4, R5
	LSL  $2, R2
	MOVD $-1, R6
	LSL  R2, R6             // the lanes that count
	MOVD $0, R7             // the block's first lane

block:
	CMP  R5, R4
	BHS  done
	ADD  $Outline_Lo, R3, R8
	ADD  $Outline_Hi, R3, R9
	MOVD R0, R10
	VEOR V0.B16, V0.B16, V0.B16
	VEOR V1.B16, V1.B16, V1.B16
	VEOR V2.B16, V2.B16, V2.B16
	VEOR V3.B16, V3.B16, V3.B16

axis:
	VLD1R.P 2(R8), [V4.H8]
	VLD1R.P 2(R9), [V5.H8]
	VLD1.P  64(R4), [V16.H8, V17.H8, V18.H8, V19.H8]
	PRICE(16, 18, 0, 2)
	PRICE(17, 19, 1, 3)
	SUBS    $1, R10
	BGT     axis

	VLD1.P 32(R4), [V16.H8, V17.H8]
	OVERSPENT(16, 0, 2)
	OVERSPENT(17, 1, 3)
	ZERO_LANES(R8)
	ANDS   R6, R8
	BNE    found
	MOVD   $-1, R6
	ADD    $16, R7
	B      block

found:
	RBIT R8, R8
	CLZ  R8, R8
	ADD  R8>>2, R7

done:
	MOVD R7, ret+56(FP)
	RET
