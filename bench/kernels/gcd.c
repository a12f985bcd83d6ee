#include "checked.h"

static inline unsigned gcd(unsigned a, unsigned b) {
  while (b != 0) {
    unsigned r = a % b;
    a = b;
    b = r;
  }
  return a;
}

int main(void) {
  unsigned n = size(INT_MAX);
  Z s = 0;
  for (unsigned i = 1; i <= n; i++)
    for (unsigned j = 1; j <= n; j++) s = add(s, gcd(i, j));
  printf("%lld\n", s);
}
