#include <stdio.h>

int main(void) {
  /* The count is below 2^32, so the carry stays within the array. */
  static unsigned char bits[32];
  for (int n = getchar(); n > 0; n--)
    for (int i = 0; i < 255 * 255 * 255; i++) {
      unsigned char *p = bits;
      while (*p) *p++ = 0;
      *p = 1;
    }
  fwrite(bits, 1, 8, stdout);
}
