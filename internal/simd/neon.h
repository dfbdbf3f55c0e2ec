// The NEON instructions that Go's assembler lacks. Each takes the numbers of its registers in Go's order,
// so SUB(m, n, d) is Vd = Vn - Vm. The encodings are from the Arm Architecture Reference Manual, section C7.2.

#define NEON(opcode, m, n, d) WORD $(opcode | (m)<<16 | (n)<<5 | (d))

// On four floats.
#define FADD4(m, n, d)  NEON(0x4e20d400, m, n, d)
#define FSUB4(m, n, d)  NEON(0x4ea0d400, m, n, d)
#define FMUL4(m, n, d)  NEON(0x6e20dc00, m, n, d)
#define FDIV4(m, n, d)  NEON(0x6e20fc00, m, n, d)
#define FMAX4(m, n, d)  NEON(0x4e20f400, m, n, d)
#define FMIN4(m, n, d)  NEON(0x4ea0f400, m, n, d)
#define FADDP4(m, n, d) NEON(0x6e20d400, m, n, d)
#define SCVTF4(n, d)    NEON(0x4e21d800, 0, n, d)

// On four signed integers. On the bits of floats, SMAX4 with zero and POSITIVE4 do as they would on their values.
#define SUB4(m, n, d)   NEON(0x6ea08400, m, n, d)
#define MUL4(m, n, d)   NEON(0x4ea09c00, m, n, d)
#define SMAX4(m, n, d)  NEON(0x4ea06400, m, n, d)
#define POSITIVE4(n, d) NEON(0x4ea08800, 0, n, d)

// On eight unsigned integers.
#define UQADD8(m, n, d) NEON(0x6e600c00, m, n, d)
#define UQSUB8(m, n, d) NEON(0x6e602c00, m, n, d)
#define UMAX8(m, n, d)  NEON(0x6e606400, m, n, d)
#define UABD8(m, n, d)  NEON(0x6e607400, m, n, d)
#define ZERO8(n, d)     NEON(0x4e609800, 0, n, d)
#define SHRN_BY_4(n, d) NEON(0x0f0c8400, 0, n, d)

// On bits: Vn and not Vm.
#define BIC16(m, n, d) NEON(0x4e601c00, m, n, d)

// OUTSIDE gives the distances from the intervals [lo, hi] to [from, to], in eight unsigned integers. It overwrites V31.
#define OUTSIDE(lo, hi, from, to, d) \
	UQSUB8(to, lo, d);    \
	UQSUB8(hi, from, 31); \
	UMAX8(31, d, d)

// ZERO_LANES sets bit 4i of a general register if the i-th of the 16 integers in V0 and V1 is zero.
#define ZERO_LANES(to) \
	ZERO8(0, 0);                  \
	ZERO8(1, 1);                  \
	VUZP1 V1.B16, V0.B16, V0.B16; \
	SHRN_BY_4(0, 0);              \
	VMOV  V0.D[0], to;            \
	AND   $0x1111111111111111, to
