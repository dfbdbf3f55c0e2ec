#include "go_asm.h"
#include "textflag.h"

// func siftVector(words, axes int, query, blocks []uint16, hits []int32) int
//
// The frame holds each plane of the query, repeated in all 16 lanes.
TEXT ·siftVector(SB), 0, $960-96
	MOVQ words+0(FP), R8
	SHLQ $5, R8                 // offset of the first coordinate plane
	MOVQ axes+8(FP), R9
	SHLQ $6, R9
	ADDQ R8, R9                 // offset of the reach plane
	MOVQ query_base+16(FP), AX
	MOVQ blocks_base+40(FP), SI
	MOVQ blocks_len+48(FP), R10
	LEAQ (SI)(R10*2), R10       // end of the blocks
	MOVQ hits_base+64(FP), DI
	LEAQ 31(SP), R11
	ANDQ $-32, R11
	XORQ CX, CX

spread:
	VPBROADCASTW (AX)(CX*1), Y0
	VMOVDQA      Y0, (R11)(CX*1)
	ADDQ         $32, CX
	CMPQ         CX, R9
	JLE          spread

	VPXOR Y7, Y7, Y7
	XORQ  R12, R12              // hits so far
	XORQ  R13, R13              // number of the block's first lane
	JMP   more

block:
	VPXOR Y1, Y1, Y1
	XORQ  CX, CX

word:
	VMOVDQA   (R11)(CX*1), Y0
	VPAND     (SI)(CX*1), Y0, Y0
	VPOR      Y0, Y1, Y1
	ADDQ      $32, CX
	CMPQ      CX, R8
	JLT       word
	VPCMPEQW  Y7, Y1, Y1        // disjoint lanes
	VPMOVMSKB Y1, AX
	TESTL     AX, AX
	JZ        next
	VPXOR     Y2, Y2, Y2

axis:
	VMOVDQA  (R11)(CX*1), Y0
	VPSUBUSW 32(SI)(CX*1), Y0, Y0
	VMOVDQU  (SI)(CX*1), Y3
	VPSUBUSW 32(R11)(CX*1), Y3, Y3
	VPOR     Y0, Y3, Y0         // at most one of the two gaps is not zero
	VPADDUSW Y0, Y2, Y2
	ADDQ     $64, CX
	CMPQ     CX, R9
	JLT      axis

	VPSUBUSW  (R11)(CX*1), Y2, Y2
	VPSUBUSW  (SI)(CX*1), Y2, Y2
	VPCMPEQW  Y7, Y2, Y2        // lanes within reach
	VPMOVMSKB Y2, BX
	ANDL      BX, AX
	ANDL      $0x55555555, AX
	JZ        next

hit:
	BSFL AX, BX
	SHRL $1, BX
	ADDL R13, BX
	MOVL BX, (DI)(R12*4)
	INCQ R12
	LEAL -1(AX), BX
	ANDL BX, AX
	JNZ  hit

next:
	LEAQ 32(SI)(R9*1), SI
	ADDQ $const_lanes, R13

more:
	CMPQ SI, R10
	JLT  block
	MOVQ R12, ret+88(FP)
	VZEROUPPER
	RET
