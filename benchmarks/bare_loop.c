/* The labelled model with nothing but the ancestor: the yardstick for batches.
   Usage: bare_loop N s runs. Prints runs a second and the mean ancestor. */
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

int main(int argc, char **argv) {
    if (argc != 4) return 2;
    int size = atoi(argv[1]), runs = atoi(argv[3]);
    double selection = atof(argv[2]), ancestors = 0;
    uint64_t threshold = selection / (1 + selection) * 18446744073709551616.0;
    uint64_t a = 0x9E3779B97F4A7C15, b = 0xBF58476D1CE4E5B9, c = 0x94D049BB133111EB, d = 1;
    int *label = malloc(size * sizeof(int));
    clock_t start = clock();
    for (int run = 0; run < runs; run++) {
        for (int line = 0; line < size; line++) label[line] = line;
        /* Looking for fixation only now and then is faster than keeping counts. */
        for (int alike = 1; alike < size;) {
            for (int arrow = 0; arrow < 64; arrow++) {
                uint64_t word = ((a + d) << 23 | (a + d) >> 41) + a, shifted = b << 17;
                c ^= a, d ^= b, b ^= c, a ^= d, c ^= shifted, d = d << 45 | d >> 19;
                __uint128_t tail = (__uint128_t)word * size;
                __uint128_t head = (__uint128_t)(uint64_t)tail * size;
                int offered = label[tail >> 64], old = label[head >> 64];
                label[head >> 64] = (uint64_t)head < threshold && old < offered ? old : offered;
            }
            for (alike = 1; alike < size && label[alike] == label[0];) alike++;
        }
        ancestors += label[0] + 1;
    }
    printf("%f %f\n", runs / ((double)(clock() - start) / CLOCKS_PER_SEC), ancestors / runs);
    return 0;
}
