// What the AVX2 and AVX-512 kernels share. See kernel.go for what they compute.
//
// In stepEdges:
//	SI   the edge             DI   its flows          R14  the sweep
//	R9   bytes in a row       R10  next in the list   R8   end of the list
//	AX   row of u             BX   row of w           CX   offset within a row
//	R12  y, on the stack      R13  old p and q        DX   the flows to read
//	X12  p and q              X13  limit              R11  potentials
//	R15  the rates, or 0      The two tolls, times sigma, are on the stack below y.

#define ONE $0x3f800000
#define RELAXATION $0x3fe66666
#define FLUSH $0x3a800000

// SPLAT fills vector register V, whose low part is X, with a float constant.
#define SPLAT(bits, X, V) \
	MOVL         bits, CX; \
	VMOVD        CX, X;    \
	VBROADCASTSS X, V

// EDGES_BEGIN expects the sweep in R14, the list in R10 and their count in R8.
#define EDGES_BEGIN \
	LEAQ  (R10)(R8*4), R8;             \
	MOVQ  sweep_stride(R14), R9;       \
	SHLQ  $2, R9;                      \
	MOVQ  sweep_potential(R14), R11;   \
	LEAQ  191(SP), R12;                \
	ANDQ  $-64, R12

// EDGE_BEGIN takes the next edge. An idle one reads zeros that are in cache,
// in place of its flows.
#define EDGE_BEGIN(sigma) \
	MOVL         (R10), DI;                   \
	ADDQ         $4, R10;                     \
	IMUL3Q       $edge__size, DI, SI;         \
	ADDQ         sweep_edges(R14), SI;        \
	IMULQ        R9, DI;                      \
	ADDQ         sweep_flows(R14), DI;        \
	MOVL         edge_u(SI), AX;              \
	MOVL         edge_w(SI), BX;              \
	IMULQ        R9, AX;                      \
	IMULQ        R9, BX;                      \
	ADDQ         R11, AX;                     \
	ADDQ         R11, BX;                     \
	MOVQ         edge_p(SI), R13;             \
	VMOVQ        edge_p(SI), X12;             \
	LEAQ         ·zeros(SB), DX;              \
	TESTQ        R13, R13;                    \
	CMOVQNE      DI, DX;                      \
	VMOVSS       sweep_sigma(R14), X0;        \
	VMULSS       edge_pace(SI), X0, X0;       \
	VBROADCASTSS X0, sigma;                   \
	VMULSS       edge_length(SI), X0, X13;    \
	VBROADCASTSS X13, X13

// TOLLS_BEGIN follows EDGE_BEGIN, and goes on at done.
#define TOLLS_BEGIN(sigma, T, done) \
	MOVQ         sweep_rates(R14), R15; \
	TESTQ        R15, R15;              \
	JZ           done;                  \
	MOVL         -4(R10), CX;           \
	SHLQ         $3, CX;                \
	ADDQ         sweep_tolls(R14), CX;  \
	VBROADCASTSS (CX), T;               \
	VMULPS       sigma, T, T;           \
	VMOVAPS      T, -128(R12);          \
	VBROADCASTSS 4(CX), T;              \
	VMULPS       sigma, T, T;           \
	VMOVAPS      T, -64(R12);           \
done:

// PAY_TOLLS follows RISE. It moves y in T towards zero by the tolls, stores it again, and goes on at done.
#define PAY_TOLLS(T, U, zero, done) \
	TESTQ   R15, R15;          \
	JZ      done;              \
	VMOVUPS (R15)(CX*1), U;    \
	VMULPS  -128(R12), U, U;   \
	VSUBPS  U, T, T;           \
	VMOVUPS (R15)(CX*1), U;    \
	VMULPS  -64(R12), U, U;    \
	VADDPS  (R12)(CX*1), U, U; \
	VMINPS  zero, U, U;        \
	VMAXPS  U, T, T;           \
	VMOVAPS T, (R12)(CX*1);    \
done:

// QUADS sums each four lanes of A, B, C and D into lanes 0 to 3 of the same four of A.
#define QUADS(A, B, C, D, T) \
	VUNPCKHPS B, A, T; \
	VUNPCKLPS B, A, A; \
	VADDPS    T, A, A; \
	VUNPCKHPS D, C, T; \
	VUNPCKLPS D, C, C; \
	VADDPS    T, C, C; \
	VUNPCKHPD C, A, T; \
	VUNPCKLPD C, A, A; \
	VADDPS    T, A, A

// NEWTON steps p and q, given partial sums and counts in Y4, and leaves their bits in CX.
#define NEWTON(one, zero) \
	VEXTRACTF128 $1, Y4, X0;   \
	VADDPS       X0, X4, X4;   \
	VUNPCKHPD    X4, X4, X0;   \
	VMAXPS       one, X0, X0;  \
	VSUBPS       X13, X4, X4;  \
	VDIVPS       X0, X4, X4;   \
	VADDPS       X4, X12, X12; \
	VMAXPS       zero, X12, X12; \
	VMOVQ        X12, CX

// CAPS fills P with p and Q with -q.
#define CAPS(P, Q, zero) \
	VBROADCASTSS X12, P;  \
	VMOVSHDUP    X12, X0; \
	VBROADCASTSS X0, Q;   \
	VSUBPS       Q, zero, Q

// UPDATE_BEGIN stores p and q, leaves the rate in X0, and turns AX and BX to the imbalances.
#define UPDATE_BEGIN \
	MOVQ    CX, edge_p(SI); \
	MOVL    ONE, DX;        \
	MOVL    RELAXATION, R13; \
	TESTQ   CX, CX;         \
	CMOVLNE R13, DX;        \
	VMOVD   DX, X0;         \
	MOVQ    sweep_imbalance(R14), DX; \
	SUBQ    R11, DX;        \
	ADDQ    DX, AX;         \
	ADDQ    DX, BX

// UPDATE steps one vector of flows.
#define UPDATE(P, Q, rate, flush, T0, T1, T2, T3) \
	VMAXPS  (R12)(CX*1), Q, T0; \
	VMINPS  P, T0, T0;          \
	VMOVUPS (DI)(CX*1), T1;     \
	VSUBPS  T1, T0, T2;         \
	VADDPS  T2, T0, T0;         \
	VADDPS  (AX)(CX*1), T0, T3; \
	VMOVUPS T3, (AX)(CX*1);     \
	VMOVUPS (BX)(CX*1), T3;     \
	VSUBPS  T0, T3, T3;         \
	VMOVUPS T3, (BX)(CX*1);     \
	VMULPS  rate, T2, T2;       \
	VADDPS  T1, T2, T2;         \
	VADDPS  flush, T2, T2;      \
	VSUBPS  flush, T2, T2;      \
	VMOVUPS T2, (DI)(CX*1)

// RISE computes one vector of y into T, and stores it.
#define RISE(sigma, T) \
	VMOVUPS (BX)(CX*1), T;    \
	VSUBPS  (AX)(CX*1), T, T; \
	VMULPS  sigma, T, T;      \
	VADDPS  (DX)(CX*1), T, T; \
	VMOVAPS T, (R12)(CX*1)

// VERTICES is the body of stepVertices, for vectors of the given bytes. It expects
// the sweep in R14, the first vertex in CX, the gains in SI and their count in R8.
#define VERTICES(bytes, V0, V1, tau, weight, zero) \
	MOVQ         sweep_stride(R14), R9;     \
	SHLQ         $2, R9;                    \
	IMULQ        R9, CX;                    \
	MOVQ         sweep_potential(R14), R10; \
	MOVQ         sweep_imbalance(R14), R11; \
	MOVQ         sweep_mean(R14), R12;      \
	MOVL         sweep_weight(R14), R13;    \
	VBROADCASTSS sweep_weight(R14), weight; \
	VXORPS       zero, zero, zero;          \
	JMP          more;                      \
vertex:                                     \
	VMOVSS       (SI), X0;                  \
	VMULSS       sweep_tau(R14), X0, X0;    \
	VBROADCASTSS X0, tau;                   \
	LEAQ         (CX)(R9*1), DX;            \
vector:                                     \
	VMULPS       (R11)(CX*1), tau, V0;      \
	VMOVUPS      zero, (R11)(CX*1);         \
	VADDPS       (R10)(CX*1), V0, V0;       \
	VMOVUPS      V0, (R10)(CX*1);           \
	TESTL        R13, R13;                  \
	JZ           averaged;                  \
	VMOVUPS      (R12)(CX*1), V1;           \
	VSUBPS       V1, V0, V0;                \
	VMULPS       weight, V0, V0;            \
	VADDPS       V1, V0, V0;                \
	VMOVUPS      V0, (R12)(CX*1);           \
averaged:                                   \
	ADDQ         $bytes, CX;                \
	CMPQ         CX, DX;                    \
	JLT          vector;                    \
	ADDQ         $4, SI;                    \
more:                                       \
	DECQ         R8;                        \
	JGE          vertex;                    \
	VZEROUPPER
