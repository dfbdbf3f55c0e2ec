#include "textflag.h"
#include "../../simd/neon.h"

// See sieve.go for what this computes. A plane takes two registers.
//	V0, V1  shared terminals    V2, V3  the distance    R7  the block's first lane    R8  hits so far

// func siftVector(words, axes int, query, blocks []uint16, hits []int32) int
TEXT ·siftVector(SB), NOSPLIT, $0-96
	MOVD words+0(FP), R0
	MOVD axes+8(FP), R1
	MOVD query_base+16(FP), R2
	MOVD blocks_base+40(FP), R3
	MOVD blocks_len+48(FP), R4
	MOVD hits_base+64(FP), R5
	ADD  R4<<1, R3, R4
	MOVD $32, R6
	MOVD $-16, R7
	MOVD $0, R8

block:
	CMP  R4, R3
	BHS  done
	ADD  $16, R7
	MOVD R2, R9
	MOVD R0, R10
	VEOR V0.B16, V0.B16, V0.B16
	VEOR V1.B16, V1.B16, V1.B16
	VEOR V2.B16, V2.B16, V2.B16
	VEOR V3.B16, V3.B16, V3.B16

word:
	VLD1R.P (R9)(R6), [V4.H8]
	VLD1.P  32(R3), [V6.H8, V7.H8]
	VAND    V4.B16, V6.B16, V6.B16
	VAND    V4.B16, V7.B16, V7.B16
	VORR    V6.B16, V0.B16, V0.B16
	VORR    V7.B16, V1.B16, V1.B16
	SUBS    $1, R10
	BGT     word
	MOVD    R1, R10
	CBZ     R10, reach

axis:
	VLD1R.P (R9)(R6), [V4.H8]
	VLD1R.P (R9)(R6), [V5.H8]
	VLD1.P  64(R3), [V16.H8, V17.H8, V18.H8, V19.H8]
	OUTSIDE(16, 18, 4, 5, 6)
	OUTSIDE(17, 19, 4, 5, 7)
	UQADD8(6, 2, 2)
	UQADD8(7, 3, 3)
	SUBS    $1, R10
	BGT     axis

reach:
	VLD1R  (R9), [V4.H8]
	VLD1.P 32(R3), [V6.H8, V7.H8]
	UQADD8(4, 6, 6)
	UQADD8(4, 7, 7)
	UQSUB8(6, 2, 2)
	UQSUB8(7, 3, 3)
	VORR   V2.B16, V0.B16, V0.B16
	VORR   V3.B16, V1.B16, V1.B16
	ZERO_LANES(R9)

hit:
	CBZ  R9, block
	RBIT R9, R10
	CLZ  R10, R10
	ADD  R10>>2, R7, R10
	MOVW R10, (R5)(R8<<2)
	ADD  $1, R8
	SUB  $1, R9, R10
	AND  R10, R9
	B    hit

done:
	MOVD R8, ret+88(FP)
	RET
