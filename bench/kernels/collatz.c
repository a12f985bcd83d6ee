#include "checked.h"

int main(void) {
  U n = size(LLONG_MAX), s = 0;
  for (U i = 1; i <= n; i++)
    for (U x = i; x != 1;) {
      if (x > LLONG_MAX) exit(3);
      /* 3x + 1 is even, so it is halved at once. The mask avoids a branch that cannot be predicted. */
      U odd = x & 1;
      s += 1 + odd;
      x = x / 2 + ((x + 1) & -odd);
    }
  printf("s = %llu\n", s);
}
