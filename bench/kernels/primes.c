#include "checked.h"

static inline int prime(unsigned p) {
  for (unsigned d = 2; d * d <= p; d++)
    if (p % d == 0) return 0;
  return 1;
}

int main(void) {
  unsigned n = size(INT_MAX), s = 0;
  for (unsigned p = 2; p <= n; p++) s += prime(p);
  printf("s = %u\n", s);
}
