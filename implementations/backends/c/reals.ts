// Reals in C, without the mathematical library.
import { piece } from './context';
import { overflow, preamble } from './runtime';

const words = piece(preamble)`
static inline double real(Z word) { double value; memcpy(&value, &word, sizeof value); return value; }
static inline Z from_real(double value) { Z word; memcpy(&word, &value, sizeof word); return word; }
static inline Z real_negated(Z a) { return from_real(-real(a)); }

static inline Z real_product(Z a, Z b) {
#if defined __FP_FAST_FMA || defined __FMA__ || defined __aarch64__
  volatile /* A product that is fused with a sum would be rounded differently. */
#endif
  double product = real(a) * real(b);
  return from_real(product);
}`;

const floor = piece(words)`
static inline Z real_floor(Z a) {
  double value = real(a);
  if (!(value > -0x1p52 && value < 0x1p52) || value == 0) return a;
  double whole = (double)(Z)value;
  return from_real(whole > value ? whole - 1 : whole);
}`;

const sqrt = piece(words)`
static inline Z real_sqrt(Z a) {
  double value = real(a);
#if defined __x86_64__
  __asm__("sqrtsd %0, %0" : "+x"(value));
#elif defined __aarch64__
  __asm__("fsqrt %d0, %d0" : "+w"(value));
#else
  value = __builtin_sqrt(value);
#endif
  return from_real(value);
}`;

const truncate = piece(words, overflow)`
static inline Z real_truncate(Z a) {
  double value = real(a);
  if (value >= -0x1p63 && value < 0x1p63) return (Z)value;
  if (value - value == 0) overflow();
  return 0;
}`;

const clock = piece(words)`
#include <time.h>

static Z seconds_so_far(void) {
  static time_t first;
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  if (first == 0) first = now.tv_sec;
  return from_real((double)(now.tv_sec - first) + (double)now.tv_nsec / 1e9);
}`;

const numeral = piece(words)`
/* The fewest digits that read back as a positive real; the result is the place of the point among them. */
static int shortest_digits(double value, char *digits) {
  for (int count = 1;; count++) {
    char text[40];
    snprintf(text, sizeof text, "%.*e", count - 1, value);
    int exponent = atoi(strchr(text, 'e') + 1) - (count - 1);
    Z nearest = 0;
    for (const char *next = text; *next != 'e'; next++) if (*next != '.') nearest = 10 * nearest + (*next - '0');
    /* Just above a power of two the reals lie further apart, so the next numeral up may do where the nearest does not. */
    for (Z tried = nearest; tried <= nearest + 1; tried++) {
      snprintf(text, sizeof text, "%llde%d", tried, exponent);
      if (strtod(text, NULL) != value) continue;
      for (; tried % 10 == 0; tried /= 10) exponent++;
      return exponent + sprintf(digits, "%lld", tried);
    }
  }
}

/* As JavaScript writes a number, but that -0 keeps its sign. */
static const char *real_numeral(Z word) {
  static char text[80] = "-";
  static const char zeros[] = "000000000000000000000";
  char digits[24], *next = text + 1;
  double value = real(word & LLONG_MAX);
  if (value != value) return "NaN";
  if (value - value != 0) strcpy(next, "Infinity");
  else if (value < 1e15 && value == (double)(Z)value) sprintf(next, "%lld", (Z)value);
  else {
    int point = shortest_digits(value, digits), count = (int)strlen(digits);
    if (point > 21 || point < -5) sprintf(next, "%c%s%se%+d", digits[0], count > 1 ? "." : "", digits + 1, point - 1);
    else if (point <= 0) sprintf(next, "0.%.*s%s", -point, zeros, digits);
    else if (point >= count) sprintf(next, "%s%.*s", digits, point - count, zeros);
    else sprintf(next, "%.*s.%s", point, digits, digits + point);
  }
  return word < 0 ? text : next;
}`;

export const cReals = { words, floor, sqrt, truncate, clock, numeral };
