#include "textflag.h"

// func raiseVector(floors, row []int32)
TEXT ·raiseVector(SB), NOSPLIT, $0-48
	MOVQ floors_base+0(FP), DI
	MOVQ row_base+24(FP), SI
	MOVQ row_len+32(FP), CX

loop:
	VMOVDQU -32(SI)(CX*4), Y0
	VMOVDQU -64(SI)(CX*4), Y1
	VPMAXSD -32(DI)(CX*4), Y0, Y0
	VPMAXSD -64(DI)(CX*4), Y1, Y1
	VMOVDQU Y0, -32(DI)(CX*4)
	VMOVDQU Y1, -64(DI)(CX*4)
	SUBQ    $16, CX
	JGT     loop
	VZEROUPPER
	RET

// func sumsVector(row []int32, floors, inside *[256]int32) (total, own int32)
TEXT ·sumsVector(SB), NOSPLIT, $0-48
	MOVQ  row_base+0(FP), SI
	MOVQ  row_len+8(FP), DX
	MOVQ  floors+24(FP), AX
	MOVQ  inside+32(FP), BX
	VPXOR Y4, Y4, Y4
	VPXOR Y5, Y5, Y5
	XORQ  CX, CX

loop:
	VMOVDQU (SI)(CX*4), Y0
	VPMAXSD (AX)(CX*4), Y0, Y1
	VPAND   (BX)(CX*4), Y0, Y0
	VPADDD  Y1, Y4, Y4
	VPADDD  Y0, Y5, Y5
	ADDQ    $8, CX
	CMPQ    CX, DX
	JLT     loop

	VPHADDD      Y5, Y4, Y4
	VEXTRACTI128 $1, Y4, X5
	VPADDD       X5, X4, X4
	VPHADDD      X4, X4, X4
	VMOVD        X4, AX
	VPEXTRD      $1, X4, BX
	MOVL         AX, total+40(FP)
	MOVL         BX, own+44(FP)
	VZEROUPPER
	RET
