#include <stdio.h>
#include <stdlib.h>

struct list { long head; struct list *tail; };

static long seed = 7;
static long next(void) { return seed = seed * 16807 % 2147483647; }

static struct list *merge(struct list *a, struct list *b) {
  struct list *first, **end = &first;
  for (; a && b; end = &(*end)->tail) {
    if (a->head <= b->head) *end = a, a = a->tail;
    else *end = b, b = b->tail;
  }
  *end = a ? a : b;
  return first;
}

static struct list *sort(struct list **rest, int n) {
  if (n == 1) {
    struct list *link = *rest;
    *rest = link->tail, link->tail = NULL;
    return link;
  }
  struct list *left = sort(rest, n / 2);
  return merge(left, sort(rest, n - n / 2));
}

int main(void) {
  long total = 0;
  for (int round = 0; round < 1000; round++) {
    struct list *rest = NULL, *link;
    for (int i = 0; i < 10000; i++) {
      link = malloc(sizeof *link);
      *link = (struct list){next() / 65536, rest};
      rest = link;
    }
    link = sort(&rest, 10000);
    for (long i = 1; i <= 10000; i++) {
      struct list *used = link;
      total += i * link->head / 1000, link = link->tail;
      free(used);
    }
  }
  printf("%ld\n", total);
}
