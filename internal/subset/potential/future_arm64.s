#include "textflag.h"
#include "../../simd/neon.h"

// See future.go for what these compute. A row's length is a multiple of 8.

// func raiseVector(floors, row []int32)
TEXT ·raiseVector(SB), NOSPLIT, $0-48
	MOVD floors_base+0(FP), R0
	MOVD row_base+24(FP), R1
	MOVD row_len+32(FP), R2

next:
	VLD1   (R0), [V0.S4, V1.S4]
	VLD1.P 32(R1), [V2.S4, V3.S4]
	SMAX4(2, 0, 0)
	SMAX4(3, 1, 1)
	VST1.P [V0.S4, V1.S4], 32(R0)
	SUBS   $8, R2
	BGT    next
	RET

// func sumsVector(row []int32, floors, inside *[256]int32) (total, own int32)
TEXT ·sumsVector(SB), NOSPLIT, $0-48
	MOVD row_base+0(FP), R0
	MOVD row_len+8(FP), R1
	MOVD floors+24(FP), R2
	MOVD inside+32(FP), R3
	VEOR V6.B16, V6.B16, V6.B16
	VEOR V7.B16, V7.B16, V7.B16

next:
	VLD1.P 32(R0), [V0.S4, V1.S4]
	VLD1.P 32(R2), [V2.S4, V3.S4]
	VLD1.P 32(R3), [V4.S4, V5.S4]
	SMAX4(0, 2, 2)
	SMAX4(1, 3, 3)
	VAND   V0.B16, V4.B16, V4.B16
	VAND   V1.B16, V5.B16, V5.B16
	VADD   V2.S4, V3.S4, V2.S4
	VADD   V4.S4, V5.S4, V4.S4
	VADD   V2.S4, V6.S4, V6.S4
	VADD   V4.S4, V7.S4, V7.S4
	SUBS   $8, R1
	BGT    next
	VADDV  V6.S4, V6
	VADDV  V7.S4, V7
	VMOV   V6.S[0], R0
	VMOV   V7.S[0], R1
	MOVW   R0, total+40(FP)
	MOVW   R1, own+44(FP)
	RET
