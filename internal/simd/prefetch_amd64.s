#include "textflag.h"

// func prefetch(starts *unsafe.Pointer, count, bytes int)
TEXT ·prefetch(SB), NOSPLIT, $0-24
	MOVQ starts+0(FP), SI
	MOVQ count+8(FP), CX
	MOVQ bytes+16(FP), DX

start:
	MOVQ (SI), AX
	LEAQ (AX)(DX*1), BX
	ANDQ $-64, AX

line:
	PREFETCHT0 (AX)
	ADDQ       $64, AX
	CMPQ       AX, BX
	JCS        line
	ADDQ       $8, SI
	DECQ       CX
	JNZ        start
	RET
