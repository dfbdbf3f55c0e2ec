#include "go_asm.h"
#include "textflag.h"
#include "kernel_amd64.h"

// See kernel.go for what these compute. A register holds two entries, or else one entry's flows upwards and downwards.

// Eight floats of 1, and eight of -1.
DATA  signs<>+0(SB)/8, $0x3f8000003f800000
DATA  signs<>+8(SB)/8, $0x3f8000003f800000
DATA  signs<>+16(SB)/8, $0x3f8000003f800000
DATA  signs<>+24(SB)/8, $0x3f8000003f800000
DATA  signs<>+32(SB)/8, $0xbf800000bf800000
DATA  signs<>+40(SB)/8, $0xbf800000bf800000
DATA  signs<>+48(SB)/8, $0xbf800000bf800000
DATA  signs<>+56(SB)/8, $0xbf800000bf800000
GLOBL signs<>(SB), RODATA|NOPTR, $64

// In stepBundle:
//	Z8   p and q     Z9   sigma     Z10  p        Z11  -q        Z12  the limit   Z13  the ends
//	Z4   sums        Z6   counts    Z14  ones     Z15  zero      Z16  1 and -1    K3   the entries in hand
//	R8   count       R9   above     R10  flows    R11  scratch   CX   entry       DX   its offset

// BEGIN_PAIR leaves the offsets of the entries above in AX and R13. A last entry by itself has its own in both,
// and flows of zero beside it, which stick out nowhere and move nothing.
#define BEGIN_PAIR \
	LEAQ    1(CX), R13;        \
	MOVL    $0xffff, AX;       \
	CMPQ    R13, R8;           \
	CMOVQEQ CX, R13;           \
	CMOVLEQ R14, AX;           \
	KMOVW   AX, K3;            \
	MOVL    (R9)(CX*4), AX;    \
	MOVL    (R9)(R13*4), R13;  \
	SHLQ    $5, AX;            \
	SHLQ    $5, R13

#define NEXT_PAIR \
	ADDQ $64, DX; \
	ADDQ $2, CX;  \
	CMPQ CX, R8

#define MEASURE_BEGIN \
	VXORPS X4, X4, X4; \
	VXORPS X6, X6, X6; \
	XORQ   CX, CX;     \
	XORQ   DX, DX

// MEASURE takes one entry's flows in both halves of Y. The product is exact, so fusing it changes nothing.
#define MEASURE(Y) \
	VFMSUB213PS Z8, Z16, Y;             \
	VCMPPS      $30, Z15, Y, K1;        \
	VADDPS      Y, Z4, K1, Z4;          \
	VADDPS      Z14, Z6, K1, Z6

#define NEWTON \
	VMAXPS  Z14, Z6, Z6; \
	VSUBPS  Z12, Z4, Z4; \
	VDIVPS  Z6, Z4, Z4;  \
	VADDPS  Z4, Z8, Z8;  \
	VPMAXSD Z15, Z8, Z8

// func stepBundleAVX512(s *sweep, d *direction, b *bundle, length *vector, first, count int, above *int32, flows, scratch *vector) bool
TEXT ·stepBundleAVX512(SB), NOSPLIT, $0-73
	MOVQ            s+0(FP), R12
	MOVQ            d+8(FP), R15
	MOVQ            b+16(FP), BX
	MOVQ            length+24(FP), SI
	MOVQ            count+40(FP), R8
	MOVQ            above+48(FP), R9
	MOVQ            flows+56(FP), R10
	MOVQ            scratch+64(FP), R11
	MOVL            $0xff, R14
	VMOVDQU32       direction_pairEnds(R15), Z13
	VXORPS          X15, X15, X15
	VBROADCASTSS    signs<>(SB), Z14
	VMOVUPS         signs<>(SB), Z16
	VBROADCASTF32X8 bundle_pace(BX), Z9
	VMULPS.BCST     sweep_sigma(R12), Z9, Z9
	VBROADCASTF32X8 (SI), Z12
	VMULPS          Z9, Z12, Z12
	VMULPS          direction_tolls(R15), Z12, Z12
	VMOVUPS         bundle_p(BX), Z8
	VPTESTMD        Z8, Z8, K4
	MOVQ            first+32(FP), DI
	SHLQ            $5, DI
	MOVQ            sweep_potential(R12), SI
	ADDQ            SI, DI
	MEASURE_BEGIN

rise:
	BEGIN_PAIR
	VMOVUPS      (DI)(DX*1), Z1
	VMOVUPS      (SI)(AX*1), Y0
	VINSERTF32X8 $1, (SI)(R13*1), Z0, Z0
	VPERMT2PS    Z1, Z13, Z0
	VSUBPS       Z1, Z0, Z0
	VMULPS       Z9, Z0, Z0
	VADDPS.Z     (R10)(DX*1), Z0, K3, Z0
	VMOVUPS      Z0, (R11)(DX*1)
	VSHUFF32X4   $0x44, Z0, Z0, Z1
	VSHUFF32X4   $0xee, Z0, Z0, Z0
	MEASURE(Z1)
	MEASURE(Z0)
	NEXT_PAIR
	JLT          rise
	NEWTON
	VPTESTMD     Z8, Z8, K1
	KORTESTW     K1, K4
	JZ           done
	MEASURE_BEGIN

again:
	VBROADCASTF32X8 (R11)(DX*1), Z1
	VBROADCASTF32X8 32(R11)(DX*1), Z0
	MEASURE(Z1)
	MEASURE(Z0)
	NEXT_PAIR
	JLT             again
	NEWTON

	VMOVUPS      Z8, bundle_p(BX)
	VSHUFF32X4   $0x44, Z8, Z8, Z10
	VSHUFF32X4   $0xee, Z8, Z8, Z11
	VPORD        Z10, Z11, Z0
	VPTESTMD     Z0, Z0, K1
	VSUBPS       Z11, Z15, Z11
	VBROADCASTSS relaxation<>(SB), K1, Z14 // the rate
	VBROADCASTSS flush<>(SB), Z12
	KMOVW        direction_pairBeyond(R15), K5
	KNOTW        K5, K6
	SUBQ         SI, DI
	MOVQ         sweep_imbalance(R12), SI
	ADDQ         SI, DI
	XORQ         CX, CX
	XORQ         DX, DX

update:
	BEGIN_PAIR
	VMAXPS        (R11)(DX*1), Z11, Z1
	VMINPS        Z10, Z1, Z1
	VMOVUPS.Z     (R10)(DX*1), K3, Z2
	VSUBPS        Z2, Z1, Z3
	VADDPS        Z3, Z1, Z1
	VMULPS        Z14, Z3, Z3
	VADDPS        Z2, Z3, Z3
	VADDPS        Z12, Z3, Z3
	VSUBPS        Z12, Z3, Z3
	VMOVUPS       Z3, K3, (R10)(DX*1)
	VPERMPS       Z1, Z13, Z2
	VADDPS        (DI)(DX*1), Z1, Z1
	VSUBPS        Z2, Z1, K6, Z1
	VMOVUPS       Z1, K3, (DI)(DX*1)
	VMOVAPS.Z     Z2, K5, Z2
	VMOVUPS       (SI)(AX*1), Y3
	VSUBPS        Y2, Y3, Y3
	VMOVUPS       Y3, (SI)(AX*1)
	VEXTRACTF32X8 $1, Z2, Y2
	VMOVUPS       (SI)(R13*1), Y3
	VSUBPS        Y2, Y3, Y3
	VMOVUPS       Y3, (SI)(R13*1)
	NEXT_PAIR
	JLT           update

done:
	KORTESTW K1, K1
	SETNE    ret+72(FP)
	VZEROUPPER
	RET
