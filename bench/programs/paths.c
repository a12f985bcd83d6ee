#include <stdio.h>
#include <stdlib.h>

enum { N = 20000 };
struct edge { int target, weight; struct edge *next; };

static long seed = 11;
static int below(int bound) { return (seed = seed * 16807 % 2147483647) % bound; }

static struct edge *edges[N];
static struct entry { int key, node; } heap[8 * N];
static int count;

static void push(int key, int node) {
  int i = count++;
  for (; i > 0 && heap[(i - 1) / 2].key > key; i = (i - 1) / 2) heap[i] = heap[(i - 1) / 2];
  heap[i] = (struct entry){key, node};
}

static struct entry pop(void) {
  struct entry top = heap[0], moved = heap[--count];
  int i = 0;
  for (int child; (child = 2 * i + 1) < count; i = child) {
    if (child + 1 < count && heap[child + 1].key < heap[child].key) child++;
    if (heap[child].key >= moved.key) break;
    heap[i] = heap[child];
  }
  heap[i] = moved;
  return top;
}

static int farthest(int source) {
  static int distances[N];
  int most = 0;
  for (int i = 0; i < N; i++) distances[i] = 1000000000;
  for (push(distances[source] = 0, source); count > 0;) {
    struct entry top = pop();
    if (top.key != distances[top.node]) continue;
    most = top.key;
    for (const struct edge *e = edges[top.node]; e; e = e->next)
      if (top.key + e->weight < distances[e->target]) push(distances[e->target] = top.key + e->weight, e->target);
  }
  return most;
}

int main(void) {
  long total = 0;
  for (int i = 0; i < N; i++) {
    for (int j = 0; j < 6; j++) {
      struct edge *e = malloc(sizeof *e);
      e->target = below(N), e->weight = 1 + below(100), e->next = edges[i];
      edges[i] = e;
    }
  }
  for (int source = 0; source < 250; source++) total += farthest(source);
  printf("%ld\n", total);
}
