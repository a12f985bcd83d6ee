#include <stdio.h>
#include <string.h>

static long seed = 5;
static int below(int bound) { return (seed = seed * 16807 % 2147483647) % bound; }
static int min(int a, int b) { return a < b ? a : b; }

static int distance(const char *s, const char *t) {
  int n = strlen(t), row[n + 1];
  for (int j = 0; j <= n; j++) row[j] = j;
  for (int i = 1; s[i - 1]; i++) {
    int corner = row[0], left = row[0] = i;
    for (int j = 1; j <= n; j++) {
      int above = row[j];
      row[j] = left = min(min(above, left) + 1, corner + (s[i - 1] != t[j - 1]));
      corner = above;
    }
  }
  return row[n];
}

int main(void) {
  static char all[40][1101];
  long total = 0;
  for (int i = 0; i < 40; i++)
    for (int j = 0, n = 900 + below(200); j < n; j++) all[i][j] = 'a' + below(4);
  for (int i = 0; i < 40; i++)
    for (int j = 0; j < i; j++) total += distance(all[i], all[j]);
  printf("%ld\n", total);
}
