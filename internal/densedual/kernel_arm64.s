#include "go_asm.h"
#include "textflag.h"
#include "../simd/neon.h"

// See kernel.go for what these compute. Sixteen lanes take four registers, and a macro with an i does the i-th.

#define EACH(M) M(0); M(1); M(2); M(3)
#define ROW0 [V0.S4, V1.S4, V2.S4, V3.S4]
#define ROW4 [V4.S4, V5.S4, V6.S4, V7.S4]
#define ROW16 [V16.S4, V17.S4, V18.S4, V19.S4]
#define ROW20 [V20.S4, V21.S4, V22.S4, V23.S4]

// In stepEdges:
//	V8   p          V9   q          V10  -q         V11  sigma    V12  the limit    V13  relaxation    V14  flush
//	V16  over p     V20  under -q   V24  a count    V25  the other                  V30  ones          V31  zero
//	R3   a row's bytes    R4  the edge    R5  its flows    R6, R7  the offsets of its ends    R8  y
//	R15  the rates, or 0  V26, V27  the tolls, times sigma

#define CLEAR(i) \
	SUB4(31, 31, 16+i); \
	SUB4(31, 31, 20+i)

#define MEASURE_BEGIN \
	FSUB4(9, 31, 10); \
	EACH(CLEAR);      \
	SUB4(31, 31, 24); \
	SUB4(31, 31, 25); \
	MOVD R8, R9;      \
	MOVD R3, R10

#define RISE(i) \
	FSUB4(4+i, i, i); \
	FMUL4(11, i, i)

#define ADD_ROW4(i) FADD4(4+i, i, i)

// PAY_TOLLS takes y in V0, and the rates in V4.
#define PAY_TOLLS(i) \
	FMUL4(26, 4+i, 28); \
	FMUL4(27, 4+i, 29); \
	FSUB4(28, i, 28);   \
	FADD4(29, i, 29);   \
	FMIN4(31, 29, 29);  \
	FMAX4(29, 28, i)

#define TALLY(d, sum, count) \
	SMAX4(31, d, d);    \
	FADD4(d, sum, sum); \
	POSITIVE4(d, d);    \
	SUB4(d, count, count)

// MEASURE takes y in V0.
#define MEASURE(i) \
	FSUB4(8, i, 4+i);     \
	FSUB4(i, 10, i);      \
	TALLY(4+i, 16+i, 24); \
	TALLY(i, 20+i, 25)

// NEWTON adds up the lanes in the order of sumLanes.
#define NEWTON(a, b, c, d, count, cap) \
	VUZP1 c.D2, a.D2, V0.D2;         \
	VUZP2 c.D2, a.D2, V1.D2;         \
	VUZP1 d.D2, b.D2, V2.D2;         \
	VUZP2 d.D2, b.D2, V3.D2;         \
	FADD4(1, 0, 0);                  \
	FADD4(3, 2, 2);                  \
	FADDP4(2, 0, 0);                 \
	FADDP4(0, 0, 0);                 \
	FADDP4(0, 0, 0);                 \
	VADDP count.S4, count.S4, V1.S4; \
	VADDP V1.S4, V1.S4, V1.S4;       \
	SCVTF4(1, 1);                    \
	FMAX4(30, 1, 1);                 \
	FSUB4(12, 0, 0);                 \
	FDIV4(1, 0, 0);                  \
	FADD4(0, cap, cap);              \
	SMAX4(31, cap, cap)

// MEASURE_END leaves the bits of p and q in R9.
#define MEASURE_END \
	NEWTON(V16, V17, V18, V19, V24, 8); \
	NEWTON(V20, V21, V22, V23, V25, 9); \
	VORR V8.B16, V9.B16, V0.B16;        \
	VMOV V0.S[0], R9

// MOVE takes y in V0, the flows in V4, the imbalances in V16 and V20, and the rate in V11.
#define MOVE(i) \
	FMAX4(10, i, i);      \
	FMIN4(8, i, i);       \
	FSUB4(4+i, i, 24);    \
	FADD4(24, i, i);      \
	FADD4(i, 16+i, 16+i); \
	FSUB4(i, 20+i, 20+i); \
	FMUL4(11, 24, 24);    \
	FADD4(24, 4+i, 4+i);  \
	FADD4(14, 4+i, 4+i);  \
	FSUB4(14, 4+i, 4+i)

// func stepEdgesNEON(s *sweep, list []uint32)
TEXT ·stepEdgesNEON(SB), 0, $4096-32
	MOVD  s+0(FP), R0
	MOVD  list_base+8(FP), R1
	MOVD  list_len+16(FP), R2
	MOVD  sweep_stride(R0), R3
	LSL   $2, R3
	MOVD  $y-4096(SP), R8 // four bytes for each of MostLanes
	VEOR  V31.B16, V31.B16, V31.B16
	FMOVS $(1.0), F30
	VDUP  V30.S[0], V30.S4
	FMOVS $(1.8), F13
	VDUP  V13.S[0], V13.S4
	FMOVS $(0.0009765625), F14
	VDUP  V14.S[0], V14.S4

edge:
	SUBS    $1, R2
	BLT     done
	MOVWU.P 4(R1), R9
	MOVD    sweep_tolls(R0), R16
	ADD     R9<<3, R16
	MOVD    sweep_edges(R0), R4
	MOVD    $edge__size, R10
	MADD    R9, R4, R10, R4
	MOVD    sweep_flows(R0), R5
	MADD    R9, R5, R3, R5
	MOVWU   edge_u(R4), R6
	MOVWU   edge_w(R4), R7
	MUL     R3, R6
	MUL     R3, R7
	MOVWU   edge_p(R4), R9
	MOVWU   edge_q(R4), R14
	VDUP    R9, V8.S4
	VDUP    R14, V9.S4
	ORR     R9, R14
	FMOVS   sweep_sigma(R0), F11
	FMOVS   edge_pace(R4), F0
	FMOVS   edge_length(R4), F12
	FMULS   F0, F11
	FMULS   F11, F12
	VDUP    V11.S[0], V11.S4
	VDUP    V12.S[0], V12.S4
	MOVD    sweep_potential(R0), R12
	ADD     R6, R12, R11
	ADD     R7, R12
	MOVD    R5, R13
	MEASURE_BEGIN
	MOVD    sweep_rates(R0), R15
	CBZ     R15, rise
	VLD2R   (R16), [V26.S4, V27.S4]
	FMUL4(11, 26, 26)
	FMUL4(11, 27, 27)

rise:
	VLD1.P 64(R12), ROW0
	VLD1.P 64(R11), ROW4
	EACH(RISE)
	VLD1.P 64(R13), ROW4
	EACH(ADD_ROW4)
	CBZ    R15, paid
	VLD1.P 64(R15), ROW4
	EACH(PAY_TOLLS)

paid:
	VST1.P ROW0, 64(R9)
	EACH(MEASURE)
	SUBS   $64, R10
	BGT    rise
	MEASURE_END
	ORR    R9, R14
	CBZ    R14, edge
	MEASURE_BEGIN

again:
	VLD1.P 64(R9), ROW0
	EACH(MEASURE)
	SUBS   $64, R10
	BGT    again
	MEASURE_END

	FMOVS F8, edge_p(R4)
	FMOVS F9, edge_q(R4)
	VCMEQ V31.S4, V0.S4, V11.S4
	VBSL  V13.B16, V30.B16, V11.B16
	FSUB4(9, 31, 10)
	MOVD  sweep_imbalance(R0), R12
	ADD   R6, R12, R11
	ADD   R7, R12
	MOVD  R8, R9
	MOVD  R3, R10

update:
	VLD1.P 64(R9), ROW0
	VLD1   (R5), ROW4
	VLD1   (R11), ROW16
	VLD1   (R12), ROW20
	EACH(MOVE)
	VST1.P ROW4, 64(R5)
	VST1.P ROW16, 64(R11)
	VST1.P ROW20, 64(R12)
	SUBS   $64, R10
	BGT    update
	B      edge

done:
	RET

#define STEP(i) \
	FMUL4(8, 4+i, 4+i); \
	FADD4(4+i, i, i)

#define AVERAGE(i) \
	FSUB4(4+i, i, i); \
	FMUL4(9, i, i);   \
	FADD4(i, 4+i, 4+i)

// func stepVerticesNEON(s *sweep, first int, gains []float32)
TEXT ·stepVerticesNEON(SB), NOSPLIT, $0-40
	MOVD  s+0(FP), R0
	MOVD  first+8(FP), R4
	MOVD  gains_base+16(FP), R1
	MOVD  gains_len+24(FP), R2
	MOVD  sweep_stride(R0), R3
	LSL   $2, R3
	MUL   R3, R4
	MOVD  sweep_potential(R0), R5
	MOVD  sweep_imbalance(R0), R6
	MOVD  sweep_mean(R0), R7
	ADD   R4, R5
	ADD   R4, R6
	ADD   R4, R7
	MOVWU sweep_weight(R0), R9
	VDUP  R9, V9.S4
	FMOVS sweep_tau(R0), F10
	EACH(CLEAR)

vertex:
	SUBS    $1, R2
	BLT     done
	FMOVS.P 4(R1), F8
	FMULS   F10, F8
	VDUP    V8.S[0], V8.S4
	MOVD    R3, R10

lanes:
	VLD1   (R5), ROW0
	VLD1   (R6), ROW4
	VST1.P ROW16, 64(R6)
	EACH(STEP)
	VST1.P ROW0, 64(R5)
	CBZ    R9, averaged
	VLD1   (R7), ROW4
	EACH(AVERAGE)
	VST1.P ROW4, 64(R7)

averaged:
	SUBS $64, R10
	BGT  lanes
	B    vertex

done:
	RET
