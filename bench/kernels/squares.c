#include "checked.h"

/* printf would take most of the time, so numbers go into a buffer four digits at a time. */
enum { BASE = 10000, FULL = 1 << 16 };
static char digits[4 * BASE], buffer[FULL + 32];

static inline char *print(char *end, U value) {
  unsigned groups[4], count = 0;
  for (; value >= BASE; value /= BASE) groups[count++] = value % BASE;
  int zeros = (value < 10) + (value < 100) + (value < 1000);
  memcpy(end, digits + 4 * value + zeros, 4);
  for (end += 4 - zeros; count > 0; end += 4) memcpy(end, digits + 4 * groups[--count], 4);
  *end = '\n';
  return end + 1;
}

static char *flush(char *end) {
  fwrite(buffer, 1, end - buffer, stdout);
  return buffer;
}

int main(void) {
  Z n = size(ROOT_MAX);
  for (int i = 0; i < BASE; i++)
    for (int place = 3, rest = i; place >= 0; place--, rest /= 10) digits[4 * i + place] = '0' + rest % 10;
  setvbuf(stdout, NULL, _IONBF, 0);
  char *end = buffer;
  for (Z i = 0; i < n; i++) {
    end = print(end, i * i);
    if (end - buffer >= FULL) end = flush(end);
  }
  flush(end);
  return ferror(stdout);
}
