#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct entry { char *word; long count; struct entry *next; };

static long seed = 3;
static int below(int bound) { return (seed = seed * 16807 % 2147483647) % bound; }

static struct entry *buckets[65521];
static int distinct;

static long tally(const char *word) {
  unsigned h = 0;
  for (const char *c = word; *c; c++) h = (h * 31 + *c) % 65521;
  struct entry *e = buckets[h];
  while (e && strcmp(e->word, word) != 0) e = e->next;
  if (!e) {
    e = malloc(sizeof *e);
    *e = (struct entry){strdup(word), 0, buckets[h]};
    buckets[h] = e, distinct++;
  }
  return ++e->count;
}

int main(void) {
  long total = 0;
  for (int i = 0; i < 12000000; i++) {
    char word[11], *end = word;
    for (int n = below(5); n >= 0; n--, end += 2) memcpy(end, &"bakedifogulamenipo"[2 * below(9)], 2);
    *end = 0;
    total += tally(word);
  }
  printf("%d %ld\n", distinct, total);
}
