// The constants of kernel.go, for the AVX2 and AVX-512 kernels.

DATA  relaxation<>(SB)/4, $1.8
GLOBL relaxation<>(SB), RODATA|NOPTR, $4
DATA  flush<>(SB)/4, $0.0009765625
GLOBL flush<>(SB), RODATA|NOPTR, $4
