#include "checked.h"

int main(void) {
  Z n = size(LLONG_MAX), total = 0;
  for (Z i = 1; i <= n; i++) total = add(total, i);
  printf("%lld\n", total);
}
