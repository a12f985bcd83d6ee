#include "checked.h"

enum { LIMIT = 100000 };

int main(void) {
  static char composite[LIMIT];
  Z n = size(LLONG_MAX / LIMIT), count = 0;
  for (Z round = 0; round < n; round++) {
    memset(composite, 0, LIMIT);
    for (Z p = 2; p * p < LIMIT; p++) {
      if (composite[p]) continue;
      for (Z multiple = p * p; multiple < LIMIT; multiple += p) composite[multiple] = 1;
    }
    /* Counting in a loop of its own needs no branch. */
    int primes = LIMIT - 2;
    for (int p = 0; p < LIMIT; p++) primes -= composite[p];
    count += primes;
  }
  printf("%lld\n", count);
}
