#include <stdio.h>
#include <stdlib.h>

struct tree { long key; struct tree *left, *right; };

static long seed = 42;
static long next(void) { return seed = seed * 16807 % 2147483647; }

static void insert(struct tree **place, long key) {
  while (*place && (*place)->key != key) place = key < (*place)->key ? &(*place)->left : &(*place)->right;
  if (*place) return;
  *place = malloc(sizeof **place);
  **place = (struct tree){key, NULL, NULL};
}

static int contains(const struct tree *t, long key) {
  while (t && t->key != key) t = key < t->key ? t->left : t->right;
  return t != NULL;
}

static int height(const struct tree *t) {
  if (!t) return 0;
  int a = height(t->left), b = height(t->right);
  return 1 + (a > b ? a : b);
}

static void release(struct tree *t) {
  if (t) release(t->left), release(t->right), free(t);
}

int main(void) {
  long total = 0;
  for (int round = 0; round < 200; round++) {
    struct tree *t = NULL;
    for (int i = 0; i < 20000; i++) insert(&t, next() / 32768);
    for (int i = 0; i < 20000; i++) total += contains(t, next() / 32768);
    total += height(t);
    release(t);
  }
  printf("%ld\n", total);
}
