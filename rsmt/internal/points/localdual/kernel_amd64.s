#include "go_asm.h"
#include "textflag.h"
#include "kernel_amd64.h"

// See kernel.go for what these compute.

DATA  one<>(SB)/4, $1.0
GLOBL one<>(SB), RODATA|NOPTR, $4

// Each lane's bit, in a byte each.
DATA  laneBits<>(SB)/8, $0x8040201008040201
GLOBL laneBits<>(SB), RODATA|NOPTR, $8

// In stepBundle:
//	Y10  p           Y11  -q        Y12  the limit     Y13  partner    Y14  beyond    Y15  zero
//	Y4   sum over p  Y5   under -q  Y6   minus count   Y7   likewise   Y8   q         Y9   sigma
//	R8   count       R9   above     R10  flows         R11  scratch    CX   entry     DX   its offset

#define MEASURE_BEGIN \
	VSUBPS Y8, Y15, Y11; \
	VXORPS X4, X4, X4;   \
	VXORPS X5, X5, X5;   \
	VXORPS X6, X6, X6;   \
	VXORPS X7, X7, X7;   \
	XORQ   CX, CX;       \
	XORQ   DX, DX

// MEASURE takes the flows in Y0.
#define MEASURE \
	VSUBPS   Y10, Y0, Y1; \
	VSUBPS   Y0, Y11, Y0; \
	VPMAXSD  Y15, Y1, Y1; \
	VPMAXSD  Y15, Y0, Y0; \
	VADDPS   Y1, Y4, Y4;  \
	VADDPS   Y0, Y5, Y5;  \
	VPCMPGTD Y15, Y1, Y1; \
	VPCMPGTD Y15, Y0, Y0; \
	VPSUBD   Y1, Y6, Y6;  \
	VPSUBD   Y0, Y7, Y7

#define NEXT_ENTRY \
	ADDQ $32, DX; \
	INCQ CX;      \
	CMPQ CX, R8

// NEWTON expects ones in Y2.
#define NEWTON(limit, sum, count, cap) \
	VCVTDQ2PS count, count;     \
	VMAXPS    Y2, count, count; \
	VSUBPS    limit, sum, sum;  \
	VDIVPS    count, sum, sum;  \
	VADDPS    sum, cap, cap;    \
	VPMAXSD   Y15, cap, cap

// MEASURE_END leaves in Y0 the bits of p and q.
#define MEASURE_END \
	VBROADCASTSS one<>(SB), Y2;                    \
	VMULPS       (direction_tolls+32)(R15), Y12, Y1; \
	NEWTON(Y12, Y4, Y6, Y10);                      \
	NEWTON(Y1, Y5, Y7, Y8);                        \
	VPOR         Y8, Y10, Y0

// func stepBundleVector(s *sweep, d *direction, b *bundle, length *vector, first, count int, above *int32, flows, scratch *vector) bool
TEXT ·stepBundleVector(SB), NOSPLIT, $0-73
	MOVQ         s+0(FP), R12
	MOVQ         d+8(FP), R15
	MOVQ         b+16(FP), BX
	MOVQ         length+24(FP), SI
	MOVQ         first+32(FP), R13
	MOVQ         count+40(FP), R8
	MOVQ         above+48(FP), R9
	MOVQ         flows+56(FP), R10
	MOVQ         scratch+64(FP), R11
	VMOVDQU      direction_partner(R15), Y13
	VMOVDQU      direction_beyond(R15), Y14
	VXORPS       X15, X15, X15
	VBROADCASTSS sweep_sigma(R12), Y9
	VMULPS       bundle_pace(BX), Y9, Y9
	VMULPS       (SI), Y9, Y12
	VMOVUPS      bundle_p(BX), Y10
	VMOVUPS      bundle_q(BX), Y8
	VPOR         Y8, Y10, Y3
	SHLQ         $5, R13
	MOVQ         sweep_potential(R12), SI
	LEAQ         (SI)(R13*1), DI
	MEASURE_BEGIN

rise:
	MOVL      (R9)(CX*4), AX
	SHLQ      $5, AX
	VMOVUPS   (DI)(DX*1), Y1
	VBLENDVPS Y14, (SI)(AX*1), Y1, Y0
	VPERMPS   Y0, Y13, Y0
	VSUBPS    Y1, Y0, Y0
	VMULPS    Y9, Y0, Y0
	VADDPS    (R10)(DX*1), Y0, Y0
	VMOVUPS   Y0, (R11)(DX*1)
	MEASURE
	NEXT_ENTRY
	JLT       rise
	MEASURE_END
	VPOR      Y3, Y0, Y0
	VPTEST    Y0, Y0
	JZ        done
	MEASURE_BEGIN

again:
	VMOVUPS (R11)(DX*1), Y0
	MEASURE
	NEXT_ENTRY
	JLT     again
	MEASURE_END

	VMOVUPS      Y10, bundle_p(BX)
	VMOVUPS      Y8, bundle_q(BX)
	VPCMPEQD     Y15, Y0, Y1
	VBROADCASTSS relaxation<>(SB), Y9
	VBLENDVPS    Y1, Y2, Y9, Y9       // the rate
	VBROADCASTSS flush<>(SB), Y12
	VSUBPS       Y8, Y15, Y11
	MOVQ         sweep_imbalance(R12), SI
	LEAQ         (SI)(R13*1), DI
	XORQ         CX, CX
	XORQ         DX, DX

update:
	MOVL    (R9)(CX*4), AX
	SHLQ    $5, AX
	VMAXPS  (R11)(DX*1), Y11, Y1
	VMINPS  Y10, Y1, Y1
	VMOVUPS (R10)(DX*1), Y2
	VSUBPS  Y2, Y1, Y3
	VADDPS  Y3, Y1, Y1
	VMULPS  Y9, Y3, Y3
	VADDPS  Y2, Y3, Y3
	VADDPS  Y12, Y3, Y3
	VSUBPS  Y12, Y3, Y3
	VMOVUPS Y3, (R10)(DX*1)
	VPERMPS Y1, Y13, Y2
	VADDPS  (DI)(DX*1), Y1, Y1
	VANDNPS Y2, Y14, Y3
	VSUBPS  Y3, Y1, Y1
	VMOVUPS Y1, (DI)(DX*1)
	VANDPS  Y2, Y14, Y2
	VMOVUPS (SI)(AX*1), Y3
	VSUBPS  Y2, Y3, Y3
	VMOVUPS Y3, (SI)(AX*1)
	NEXT_ENTRY
	JLT     update

done:
	VPTEST Y0, Y0
	SETNE  ret+72(FP)
	VZEROUPPER
	RET

// func stepEntriesVector(s *sweep, gains *vector, first, end int)
TEXT ·stepEntriesVector(SB), NOSPLIT, $0-32
	MOVQ         s+0(FP), R12
	MOVQ         gains+8(FP), AX
	MOVQ         first+16(FP), CX
	MOVQ         end+24(FP), R8
	MOVQ         sweep_potential(R12), SI
	MOVQ         sweep_imbalance(R12), DI
	MOVQ         sweep_mean(R12), R9
	MOVQ         sweep_held(R12), R10
	MOVL         sweep_weight(R12), R11
	VBROADCASTSS sweep_weight(R12), Y4
	VBROADCASTSS sweep_tau(R12), Y5
	VMULPS       (AX), Y5, Y5
	VPMOVZXBD    laneBits<>(SB), Y6
	VXORPS       X7, X7, X7
	MOVQ         CX, DX
	SHLQ         $5, DX

entry:
	VPBROADCASTB (R10)(CX*1), Y1
	VPAND        Y6, Y1, Y1
	VPCMPEQD     Y7, Y1, Y1 // the lanes that move
	VMULPS       (DI)(DX*1), Y5, Y0
	VMOVUPS      Y7, (DI)(DX*1)
	VPAND        Y1, Y0, Y0
	VADDPS       (SI)(DX*1), Y0, Y0
	VMOVUPS      Y0, (SI)(DX*1)
	TESTL        R11, R11
	JZ           averaged
	VMOVUPS      (R9)(DX*1), Y1
	VSUBPS       Y1, Y0, Y0
	VMULPS       Y4, Y0, Y0
	VADDPS       Y1, Y0, Y0
	VMOVUPS      Y0, (R9)(DX*1)

averaged:
	NEXT_ENTRY
	JLT entry
	VZEROUPPER
	RET

// func sumTilesVector(s *selection, first *int32, sums *[lanes]fixed, count int)
TEXT ·sumTilesVector(SB), NOSPLIT, $0-32
	MOVQ s+0(FP), R12
	MOVQ first+8(FP), R9
	MOVQ sums+16(FP), DI
	MOVQ count+24(FP), R10
	MOVQ selection_owner(R12), R11
	MOVL (R9), CX
	MOVQ CX, SI
	SHLQ $5, SI
	ADDQ selection_heights(R12), SI

tile:
	ADDQ  $4, R9
	MOVL  (R9), R8
	VPXOR X0, X0, X0
	JMP   more

entry:
	MOVL         (R11)(CX*4), AX
	VPBROADCASTD selection_masks(R12)(AX*4), Y1
	VPAND        (SI), Y1, Y1
	VPADDD       Y1, Y0, Y0
	ADDQ         $32, SI
	INCQ         CX

more:
	CMPQ    CX, R8
	JLT     entry
	VMOVDQU Y0, (DI)
	ADDQ    $32, DI
	DECQ    R10
	JNZ     tile
	VZEROUPPER
	RET
