#include "go_asm.h"
#include "textflag.h"
#include "../../../../internal/simd/neon.h"

// See kernel.go for what these compute. A vector takes two registers, and most macros do one half: h is 0 or 1.

// In stepBundle:
//	V8   p        V10  q      V12  -q        V14  the limit    V16  partner, in bytes    V18  beyond    V20  sigma
//	V22  over p   V24  under  V26  a count   V28  the other    V30  ones                 V31  zero
//	R4   count    R5   above  R6   flows     R7   scratch      R8   all entries          R9   the first

#define MEASURE_BEGIN \
	FSUB4(10, 31, 12);     \
	FSUB4(11, 31, 13);     \
	VMOV V31.B16, V22.B16; \
	VMOV V31.B16, V23.B16; \
	VMOV V31.B16, V24.B16; \
	VMOV V31.B16, V25.B16; \
	VMOV V31.B16, V26.B16; \
	VMOV V31.B16, V27.B16; \
	VMOV V31.B16, V28.B16; \
	VMOV V31.B16, V29.B16; \
	MOVD $0, R10;          \
	MOVD R7, R11

#define TALLY(d, sum, count) \
	SMAX4(31, d, d);    \
	FADD4(d, sum, sum); \
	POSITIVE4(d, d);    \
	SUB4(d, count, count)

// MEASURE takes the flows in V4.
#define MEASURE(h) \
	FSUB4(8+h, 4+h, 0);   \
	FSUB4(4+h, 12+h, 1);  \
	TALLY(0, 22+h, 26+h); \
	TALLY(1, 24+h, 28+h)

#define NEWTON(limit, sum, count, cap) \
	SCVTF4(count, count);    \
	FMAX4(30, count, count); \
	FSUB4(limit, sum, sum);  \
	FDIV4(count, sum, sum);  \
	FADD4(sum, cap, cap);    \
	SMAX4(31, cap, cap)

#define MEASURE_END \
	FLDPQ (direction_tolls+32)(R1), (F0, F1); \
	FMUL4(14, 0, 0);                          \
	FMUL4(15, 1, 1);                          \
	NEWTON(14, 22, 26, 8);                    \
	NEWTON(15, 23, 27, 9);                    \
	NEWTON(0, 24, 28, 10);                    \
	NEWTON(1, 25, 29, 11)

// CARRIES leaves the bits of p and q in V0, and folds them into a general register.
#define CARRIES(to) \
	VORR V8.B16, V10.B16, V0.B16; \
	VORR V9.B16, V11.B16, V1.B16; \
	VORR V0.B16, V1.B16, V2.B16;  \
	VMOV V2.D[0], to;             \
	VMOV V2.D[1], R15;            \
	ORR  R15, to

// MOVE takes the scratch in V4, the flows in V6, the rate in V20 and flush in V14. It leaves what has moved in V4.
#define MOVE(h) \
	FMAX4(12+h, 4+h, 4+h); \
	FMIN4(8+h, 4+h, 4+h);  \
	FSUB4(6+h, 4+h, 0);    \
	FADD4(0, 4+h, 4+h);    \
	FMUL4(20+h, 0, 0);     \
	FADD4(0, 6+h, 6+h);    \
	FADD4(14, 6+h, 6+h);   \
	FSUB4(14, 6+h, 6+h)

// BALANCE takes what arrives in V2, and the imbalance of this entry in V0 and of that above in V6.
#define BALANCE(h) \
	FADD4(4+h, h, h);      \
	BIC16(18+h, 2+h, 4+h); \
	FSUB4(4+h, h, h);      \
	BIC16(4+h, 2+h, 4+h);  \
	FSUB4(4+h, 6+h, 6+h)

#define NEXT_ENTRY(label) \
	ADD $1, R10; \
	CMP R4, R10; \
	BLT label

// func stepBundleVector(s *sweep, d *direction, b *bundle, length *vector, first, count int, above *int32, flows, scratch *vector) bool
TEXT ·stepBundleVector(SB), NOSPLIT, $0-73
	MOVD  s+0(FP), R0
	MOVD  d+8(FP), R1
	MOVD  b+16(FP), R2
	MOVD  length+24(FP), R8
	MOVD  first+32(FP), R3
	MOVD  count+40(FP), R4
	MOVD  above+48(FP), R5
	MOVD  flows+56(FP), R6
	MOVD  scratch+64(FP), R7
	VLD1  (R1), [V16.S4, V17.S4, V18.S4, V19.S4]
	VMOVI $4, V0.B16
	MOVW  $0x03020100, R9
	VDUP  R9, V1.S4
	MUL4(0, 16, 16)
	MUL4(0, 17, 17)
	VADD  V1.S4, V16.S4, V16.S4
	VADD  V1.S4, V17.S4, V17.S4
	VEOR  V31.B16, V31.B16, V31.B16
	FMOVS $(1.0), F30
	VDUP  V30.S[0], V30.S4
	MOVWU sweep_sigma(R0), R9
	VDUP  R9, V0.S4
	FLDPQ bundle_pace(R2), (F20, F21)
	FMUL4(0, 20, 20)
	FMUL4(0, 21, 21)
	VLD1  (R8), [V14.S4, V15.S4]
	FMUL4(20, 14, 14)
	FMUL4(21, 15, 15)
	VLD1  (R2), [V8.S4, V9.S4, V10.S4, V11.S4]
	CARRIES(R14)
	MOVD  sweep_potential(R0), R8
	ADD   R3<<5, R8, R9
	MOVD  R6, R12
	MEASURE_BEGIN

rise:
	MOVWU  (R5)(R10<<2), R13
	ADD    R13<<5, R8, R13
	VLD1.P 32(R9), [V0.S4, V1.S4]
	VLD1   (R13), [V2.S4, V3.S4]
	VLD1.P 32(R12), [V6.S4, V7.S4]
	VBIF   V18.B16, V0.B16, V2.B16
	VBIF   V19.B16, V1.B16, V3.B16
	VTBL   V16.B16, [V2.B16, V3.B16], V4.B16
	VTBL   V17.B16, [V2.B16, V3.B16], V5.B16
	FSUB4(0, 4, 4)
	FSUB4(1, 5, 5)
	FMUL4(20, 4, 4)
	FMUL4(21, 5, 5)
	FADD4(6, 4, 4)
	FADD4(7, 5, 5)
	VST1.P [V4.S4, V5.S4], 32(R11)
	MEASURE(0)
	MEASURE(1)
	NEXT_ENTRY(rise)
	MEASURE_END
	CARRIES(R13)
	ORR    R13, R14
	CBZ    R14, done
	MEASURE_BEGIN

again:
	VLD1.P 32(R11), [V4.S4, V5.S4]
	MEASURE(0)
	MEASURE(1)
	NEXT_ENTRY(again)
	MEASURE_END

	VST1  [V8.S4, V9.S4, V10.S4, V11.S4], (R2)
	CARRIES(R14)
	VCMEQ V31.S4, V0.S4, V20.S4
	VCMEQ V31.S4, V1.S4, V21.S4
	FMOVS $(1.8), F0                // relaxation
	VDUP  V0.S[0], V0.S4
	VBSL  V0.B16, V30.B16, V20.B16
	VBSL  V0.B16, V30.B16, V21.B16
	FMOVS $(0.0009765625), F14      // flush
	VDUP  V14.S[0], V14.S4
	FSUB4(10, 31, 12)
	FSUB4(11, 31, 13)
	MOVD  sweep_imbalance(R0), R8
	ADD   R3<<5, R8, R9
	MOVD  $0, R10

update:
	MOVWU  (R5)(R10<<2), R13
	ADD    R13<<5, R8, R13
	VLD1.P 32(R7), [V4.S4, V5.S4]
	VLD1   (R6), [V6.S4, V7.S4]
	MOVE(0)
	MOVE(1)
	VST1.P [V6.S4, V7.S4], 32(R6)
	VTBL   V16.B16, [V4.B16, V5.B16], V2.B16
	VTBL   V17.B16, [V4.B16, V5.B16], V3.B16
	VLD1   (R9), [V0.S4, V1.S4]
	VLD1   (R13), [V6.S4, V7.S4]
	BALANCE(0)
	BALANCE(1)
	VST1.P [V0.S4, V1.S4], 32(R9)
	VST1   [V6.S4, V7.S4], (R13)
	NEXT_ENTRY(update)

done:
	CMP  $0, R14
	CSET NE, R14
	MOVB R14, ret+72(FP)
	RET

// AVERAGE moves the mean in V2 towards the potentials in V0.
#define AVERAGE(h) \
	FSUB4(2+h, h, h); \
	FMUL4(20, h, h);  \
	FADD4(h, 2+h, 2+h)

// func stepEntriesVector(s *sweep, gains *vector, first, end int)
TEXT ·stepEntriesVector(SB), NOSPLIT, $0-32
	MOVD  s+0(FP), R0
	MOVD  gains+8(FP), R1
	MOVD  first+16(FP), R10
	MOVD  end+24(FP), R4
	MOVD  sweep_potential(R0), R5
	MOVD  sweep_imbalance(R0), R6
	MOVD  sweep_mean(R0), R7
	MOVD  sweep_held(R0), R8
	ADD   R10<<5, R5
	ADD   R10<<5, R6
	ADD   R10<<5, R7
	MOVWU sweep_weight(R0), R9
	VDUP  R9, V20.S4
	MOVWU sweep_tau(R0), R2
	VDUP  R2, V0.S4
	VLD1  (R1), [V16.S4, V17.S4]
	FMUL4(0, 16, 16)
	FMUL4(0, 17, 17)
	VMOVQ $0x0000000200000001, $0x0000000800000004, V18 // each lane's bit
	VSHL  $4, V18.S4, V19.S4
	VEOR  V30.B16, V30.B16, V30.B16
	VEOR  V31.B16, V31.B16, V31.B16

entry:
	MOVBU  (R8)(R10), R2
	VDUP   R2, V4.S4
	VCMTST V19.S4, V4.S4, V5.S4
	VCMTST V18.S4, V4.S4, V4.S4
	VLD1   (R5), [V0.S4, V1.S4]
	VLD1   (R6), [V2.S4, V3.S4]
	VST1.P [V30.S4, V31.S4], 32(R6)
	FMUL4(16, 2, 2)
	FMUL4(17, 3, 3)
	BIC16(4, 2, 2)
	BIC16(5, 3, 3)
	FADD4(2, 0, 0)
	FADD4(3, 1, 1)
	VST1.P [V0.S4, V1.S4], 32(R5)
	CBZ    R9, averaged
	VLD1   (R7), [V2.S4, V3.S4]
	AVERAGE(0)
	AVERAGE(1)
	VST1.P [V2.S4, V3.S4], 32(R7)

averaged:
	NEXT_ENTRY(entry)
	RET

// func sumTilesVector(s *selection, first *int32, sums *[lanes]fixed, count int)
TEXT ·sumTilesVector(SB), NOSPLIT, $0-32
	MOVD    s+0(FP), R0
	MOVD    first+8(FP), R1
	MOVD    sums+16(FP), R2
	MOVD    count+24(FP), R3
	MOVD    selection_owner(R0), R5
	MOVD    selection_heights(R0), R6
	ADD     $selection_masks, R0
	MOVWU.P 4(R1), R10
	ADD     R10<<5, R6

tile:
	MOVWU.P 4(R1), R4
	VEOR    V0.B16, V0.B16, V0.B16
	VEOR    V1.B16, V1.B16, V1.B16
	CMP     R4, R10
	BGE     summed

entry:
	MOVWU  (R5)(R10<<2), R7
	MOVWU  (R0)(R7<<2), R7
	VDUP   R7, V4.S4
	VLD1.P 32(R6), [V2.S4, V3.S4]
	VAND   V4.B16, V2.B16, V2.B16
	VAND   V4.B16, V3.B16, V3.B16
	VADD   V2.S4, V0.S4, V0.S4
	VADD   V3.S4, V1.S4, V1.S4
	NEXT_ENTRY(entry)

summed:
	VST1.P [V0.S4, V1.S4], 32(R2)
	SUB    $1, R3
	CBNZ   R3, tile
	RET
