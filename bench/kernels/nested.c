#include "checked.h"

int main(void) {
  U n = size(ROOT_MAX), s = 0;
  for (U i = 0; i <= n; i++) {
    U bound = n * n - i * i + 1;
#pragma GCC unroll 4
    for (U j = 0; j <= n; j++) s += j * j < bound;
  }
  printf("s = %llu\n", s);
}
