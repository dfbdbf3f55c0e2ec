#include "go_asm.h"
#include "textflag.h"
#include "kernel_amd64.h"

GLOBL ·zeros(SB), RODATA|NOPTR, $4096

// MEASURE adds how far Z0 sticks out above Z10 to Z4 and below Z11 to Z5, and counts the lanes in Z6 and Z7.
#define MEASURE \
	VSUBPS Z10, Z0, Z1;        \
	VSUBPS Z0, Z11, Z2;        \
	VCMPPS $30, Z10, Z0, K1;   \
	VCMPPS $17, Z11, Z0, K2;   \
	VADDPS Z1, Z4, K1, Z4;     \
	VADDPS Z2, Z5, K2, Z5;     \
	VADDPS Z14, Z6, K1, Z6;    \
	VADDPS Z14, Z7, K2, Z7

#define MEASURE_BEGIN \
	CAPS(Z10, Z11, Z15); \
	VXORPS X4, X4, X4;   \
	VXORPS X5, X5, X5;   \
	VXORPS X6, X6, X6;   \
	VXORPS X7, X7, X7;   \
	XORQ   CX, CX

#define MEASURE_END \
	QUADS(Z4, Z5, Z6, Z7, Z0);  \
	VEXTRACTF32X8 $1, Z4, Y0;   \
	VADDPS        Y0, Y4, Y4;   \
	NEWTON(X14, X15)

// func stepEdgesAVX512(s *sweep, list []uint32)
TEXT ·stepEdgesAVX512(SB), 0, $4288-32
	MOVQ s+0(FP), R14
	MOVQ list_base+8(FP), R10
	MOVQ list_len+16(FP), R8
	EDGES_BEGIN
	SPLAT(ONE, X14, Z14)
	SPLAT(FLUSH, X8, Z8)
	VXORPS X15, X15, X15
	JMP    more

edge:
	EDGE_BEGIN(Z9)
	TOLLS_BEGIN(Z9, Z0, tolled)
	MEASURE_BEGIN

first:
	RISE(Z9, Z0)
	PAY_TOLLS(Z0, Z1, Z15, paid)
	MEASURE
	ADDQ $64, CX
	CMPQ CX, R9
	JLT  first
	MEASURE_END
	ORQ  R13, CX
	JZ   more
	MEASURE_BEGIN

second:
	VMOVAPS (R12)(CX*1), Z0
	MEASURE
	ADDQ    $64, CX
	CMPQ    CX, R9
	JLT     second
	MEASURE_END
	UPDATE_BEGIN
	VBROADCASTSS X0, Z9
	CAPS(Z10, Z11, Z15)
	XORQ    CX, CX

update:
	UPDATE(Z10, Z11, Z9, Z8, Z0, Z1, Z2, Z3)
	ADDQ $64, CX
	CMPQ CX, R9
	JLT  update

more:
	CMPQ R10, R8
	JLT  edge
	VZEROUPPER
	RET

// func stepVerticesAVX512(s *sweep, first int, gains []float32)
TEXT ·stepVerticesAVX512(SB), NOSPLIT, $0-40
	MOVQ s+0(FP), R14
	MOVQ first+8(FP), CX
	MOVQ gains_base+16(FP), SI
	MOVQ gains_len+24(FP), R8
	VERTICES(64, Z0, Z1, Z2, Z3, Z4)
	RET
