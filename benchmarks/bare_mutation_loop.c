/* The two-type model with mutation, from k = N/2 to the common ancestor, with no clock.
   Usage: bare_mutation_loop N s u runs. Prints runs a second and the share of A ancestors. */
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

int main(int argc, char **argv) {
    if (argc != 5) return 2;
    int size = atoi(argv[1]), runs = atoi(argv[4]), fit_ancestors = 0;
    double selection = atof(argv[2]), mutation = atof(argv[3]);
    double part = 18446744073709551616.0 / (1 + selection + mutation);
    uint64_t marks = mutation * part, selective = (mutation + selection) * part;
    uint64_t a = 0x9E3779B97F4A7C15, b = 0xBF58476D1CE4E5B9, c = 0x94D049BB133111EB, d = 1;
    /* Twice the founder, plus 1 for type A. */
    int *held = malloc(size * sizeof(int));
    clock_t start = clock();
    for (int run = 0; run < runs; run++) {
        for (int line = 0; line < size; line++) held[line] = 2 * line + (line < size / 2);
        for (int alike = 1; alike < size;) {
            for (int event = 0; event < 64; event++) {
                uint64_t word = ((a + d) << 23 | (a + d) >> 41) + a, shifted = b << 17;
                c ^= a, d ^= b, b ^= c, a ^= d, c ^= shifted, d = d << 45 | d >> 19;
                __uint128_t tail = (__uint128_t)word * size;
                __uint128_t head = (__uint128_t)(uint64_t)tail * size;
                int offered = held[tail >> 64], old = held[head >> 64];
                uint64_t kind = head;
                int born = (kind >= selective) | (offered & 1) ? offered : old;
                held[head >> 64] = kind < marks ? (old & ~1) | (kind < marks / 2) : born;
            }
            for (alike = 1; alike < size && held[alike] / 2 == held[0] / 2;) alike++;
        }
        fit_ancestors += held[0] / 2 < size / 2;
    }
    double elapsed = (double)(clock() - start) / CLOCKS_PER_SEC;
    printf("%f %f\n", runs / elapsed, (double)fit_ancestors / runs);
    return 0;
}
