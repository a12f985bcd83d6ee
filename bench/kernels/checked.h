/* What a careful C programmer adds to have no wrong answers, at the least cost. */
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef long long Z;
typedef unsigned long long U;

/* The largest number whose square is a Z. */
#define ROOT_MAX 3037000499

static inline Z add(Z a, Z b) {
  Z sum;
  if (__builtin_add_overflow(a, b, &sum)) exit(3);
  return sum;
}

/* Refusing a size that is too large spares the loops their checks. */
static inline Z size(Z largest) {
  Z n;
  if (scanf("%lld", &n) != 1 || n < 0 || n > largest) exit(2);
  return n;
}
