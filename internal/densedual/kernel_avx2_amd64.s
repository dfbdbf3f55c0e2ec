#include "go_asm.h"
#include "textflag.h"
#include "kernel_amd64.h"

// MEASURE adds how far Y0 sticks out above Y10 and below Y11 to two sums, and
// counts the lanes in Y6 and Y7. The two halves of 16 lanes have sums of their
// own, so that the order of additions is that of AVX-512.
#define MEASURE(above, below) \
	VSUBPS   Y10, Y0, Y1;       \
	VSUBPS   Y0, Y11, Y0;       \
	VMAXPS   Y15, Y1, Y1;       \
	VMAXPS   Y15, Y0, Y0;       \
	VADDPS   Y1, above, above;  \
	VADDPS   Y0, below, below;  \
	VPCMPGTD Y15, Y1, Y1;       \
	VPCMPGTD Y15, Y0, Y0;       \
	VPSUBD   Y1, Y6, Y6;        \
	VPSUBD   Y0, Y7, Y7;        \
	ADDQ     $32, CX

#define MEASURE_BEGIN \
	CAPS(Y10, Y11, Y15); \
	VXORPS X2, X2, X2;   \
	VXORPS X3, X3, X3;   \
	VXORPS X4, X4, X4;   \
	VXORPS X5, X5, X5;   \
	VXORPS X6, X6, X6;   \
	VXORPS X7, X7, X7;   \
	XORQ   CX, CX

#define MEASURE_END \
	VCVTDQ2PS Y6, Y6;          \
	VCVTDQ2PS Y7, Y7;          \
	QUADS(Y4, Y5, Y6, Y7, Y0); \
	VUNPCKHPS Y3, Y2, Y0;      \
	VUNPCKLPS Y3, Y2, Y2;      \
	VADDPS    Y0, Y2, Y2;      \
	VUNPCKHPD Y15, Y2, Y0;     \
	VUNPCKLPD Y15, Y2, Y2;     \
	VADDPS    Y0, Y2, Y2;      \
	VADDPS    Y2, Y4, Y4;      \
	NEWTON(X14, X15)

// func stepEdgesAVX2(s *sweep, list []uint32)
TEXT ·stepEdgesAVX2(SB), 0, $4288-32
	MOVQ s+0(FP), R14
	MOVQ list_base+8(FP), R10
	MOVQ list_len+16(FP), R8
	EDGES_BEGIN
	SPLAT(ONE, X14, Y14)
	SPLAT(FLUSH, X8, Y8)
	VXORPS X15, X15, X15
	JMP    more

edge:
	EDGE_BEGIN(Y9)
	TOLLS_BEGIN(Y9, Y0, tolled)
	MEASURE_BEGIN

first:
	RISE(Y9, Y0)
	PAY_TOLLS(Y0, Y1, Y15, paidLow)
	MEASURE(Y4, Y5)
	RISE(Y9, Y0)
	PAY_TOLLS(Y0, Y1, Y15, paidHigh)
	MEASURE(Y2, Y3)
	CMPQ CX, R9
	JLT  first
	MEASURE_END
	ORQ  R13, CX
	JZ   more
	MEASURE_BEGIN

second:
	VMOVAPS (R12)(CX*1), Y0
	MEASURE(Y4, Y5)
	VMOVAPS (R12)(CX*1), Y0
	MEASURE(Y2, Y3)
	CMPQ    CX, R9
	JLT     second
	MEASURE_END
	UPDATE_BEGIN
	VBROADCASTSS X0, Y9
	CAPS(Y10, Y11, Y15)
	XORQ    CX, CX

update:
	UPDATE(Y10, Y11, Y9, Y8, Y0, Y1, Y2, Y3)
	ADDQ $32, CX
	CMPQ CX, R9
	JLT  update

more:
	CMPQ R10, R8
	JLT  edge
	VZEROUPPER
	RET

// func stepVerticesAVX2(s *sweep, first int, gains []float32)
TEXT ·stepVerticesAVX2(SB), NOSPLIT, $0-40
	MOVQ s+0(FP), R14
	MOVQ first+8(FP), CX
	MOVQ gains_base+16(FP), SI
	MOVQ gains_len+24(FP), R8
	VERTICES(32, Y0, Y1, Y2, Y3, Y4)
	RET
