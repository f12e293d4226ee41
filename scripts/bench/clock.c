// Prints the core's clock in GHz, where no counter tells it: an addition that
// depends on the one before takes one cycle.
#include <stdio.h>
#include <time.h>

int main(int argc, char **argv) {
	enum { rounds = 50000000, additions = 8 };
	unsigned long sum = 0, step = argc;
	clock_t start = clock();
	for (int round = 0; round < rounds; round++) {
#pragma GCC unroll 8
		for (int k = 0; k < additions; k++) {
			sum += step;
			__asm__ volatile("" : "+r"(sum)); // keeps the compiler from merging them
		}
	}
	printf("%.3f\n", 1e-9 * rounds * additions * CLOCKS_PER_SEC / (clock() - start));
}
