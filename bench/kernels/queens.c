#include "checked.h"

static inline int safe(const int *queens, int row, int column) {
  for (int earlier = 0; earlier < row; earlier++) {
    int offset = queens[earlier] - column;
    if (offset == 0 || abs(offset) == row - earlier) return 0;
  }
  return 1;
}

static inline Z place(int *queens, int n, int row) {
  if (row == n) return 1;
  Z ways = 0;
  for (int column = 0; column < n; column++) {
    if (!safe(queens, row, column)) continue;
    queens[row] = column;
    ways += place(queens, n, row + 1);
  }
  return ways;
}

int main(void) {
  int n = size(INT_MAX);
  printf("%lld\n", place(calloc(n, sizeof(int)), n, 0));
}
