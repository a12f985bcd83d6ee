#include "checked.h"

/* At -O2, GCC vectorises a loop only if it knows that no remainder is left. */
static inline void add_multiple(int *restrict to, unsigned char factor, const unsigned char *restrict row, Z n) {
  for (; n >= 16; n -= 16, to += 16, row += 16)
    for (int j = 0; j < 16; j++) to[j] += factor * row[j];
  for (int j = 0; j < n; j++) to[j] += factor * row[j];
}

int main(void) {
  /* A product is at most 60, so at this size an element of c is an int and the total is a Z. */
  Z n = size(500000), cells = n * n, total = 0;
  unsigned char *a = malloc(cells), *b = malloc(cells);
  int *c = calloc(cells, sizeof(int));
  for (Z i = 0; i < cells; i++) {
    a[i] = i % 7;
    b[i] = i % 11;
  }
  /* In this order b is read along its rows. */
  for (Z i = 0; i < n; i++)
    for (Z k = 0; k < n; k++) add_multiple(c + i * n, a[i * n + k], b + k * n, n);
  for (Z i = 0; i < cells; i++) total += c[i];
  printf("%lld\n", total);
}
