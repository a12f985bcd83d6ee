#include "checked.h"

int main(void) {
  Z n = size(LLONG_MAX), s = 0;
  for (Z i = 1; i <= n; i++) s = add(s, i);
  printf("s = %lld\n", s);
}
