#include "go_asm.h"
#include "textflag.h"

// func nextVector(axes, budget, skip int, o *Outline, blocks []uint16) int
TEXT ·nextVector(SB), NOSPLIT, $0-64
	MOVQ         axes+0(FP), R8
	MOVQ         budget+8(FP), AX
	VMOVQ        AX, X7
	VPBROADCASTW X7, Y7
	MOVQ         skip+16(FP), CX
	ADDL         CX, CX
	MOVL         $-1, DX
	SHLL         CX, DX          // the lanes to look at, two bits each
	MOVQ         o+24(FP), DI
	MOVQ         blocks_base+32(FP), SI
	MOVQ         blocks_len+40(FP), R9
	LEAQ         (SI)(R9*2), R9  // end of the blocks
	XORQ         BX, BX          // number of the block's first lane
	JMP          more

block:
	VPXOR Y0, Y0, Y0 // distance to the farthest corner
	VPXOR Y1, Y1, Y1 // saving
	XORQ  CX, CX

axis:
	VMOVDQU      (SI), Y2
	VMOVDQU      32(SI), Y3
	VPBROADCASTW Outline_Lo(DI)(CX*2), Y4
	VPBROADCASTW Outline_Hi(DI)(CX*2), Y5
	VPSUBUSW     Y4, Y2, Y6
	VPSUBUSW     Y3, Y4, Y4
	VPOR         Y6, Y4, Y4 // to the low end; at most one of the two gaps is not zero
	VPSUBUSW     Y5, Y2, Y6
	VPSUBUSW     Y3, Y5, Y5
	VPOR         Y6, Y5, Y5 // to the high end
	VPMAXUW      Y4, Y5, Y6
	VPADDW       Y6, Y0, Y0
	VPSUBW       Y4, Y5, Y5
	VPABSW       Y5, Y5
	VPMAXUW      Y5, Y1, Y1
	ADDQ         $64, SI
	INCQ         CX
	CMPQ         CX, R8
	JLT          axis

	VPSUBW    Y1, Y0, Y0
	VPADDW    (SI), Y0, Y0
	VPMINUW   Y7, Y0, Y1
	VPCMPEQW  Y0, Y1, Y0 // lanes within the budget
	VPMOVMSKB Y0, AX
	ANDL      DX, AX
	JNZ       found
	MOVL      $-1, DX
	ADDQ      $32, SI
	ADDQ      $const_lanes, BX

more:
	CMPQ SI, R9
	JLT  block
	JMP  done

found:
	BSFL AX, AX
	SHRL $1, AX
	ADDQ AX, BX

done:
	MOVQ BX, ret+56(FP)
	VZEROUPPER
	RET
