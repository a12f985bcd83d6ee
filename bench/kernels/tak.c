#include "checked.h"

static inline int descend(int x, int y, int z);

/* Most calls end at this test, so it is kept apart to be inlined everywhere. */
static inline int tak(int x, int y, int z) {
  return y >= x ? z : descend(x, y, z);
}

static inline int descend(int x, int y, int z) {
  do {
    int first = tak(x - 1, y, z), second = tak(y - 1, z, x);
    z = tak(z - 1, x, y);
    x = first;
    y = second;
  } while (y < x);
  return z;
}

int main(void) {
  /* Every argument stays between n - 1 and 3n. */
  int n = size(INT_MAX / 3);
  printf("%d\n", tak(3 * n, 2 * n, n));
}
