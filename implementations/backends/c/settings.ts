// The arguments of an executable.
import { piece } from './context';
import { overflow } from './runtime';

export const settings = piece(overflow)`
/* Reads a decimal integer that the given text ends. */
static int integer_before(const char *text, const char *ending, Z *value) {
  char *end;
  errno = 0;
  *value = strtoll(text, &end, 10);
  if (end == text || strcmp(end, ending) != 0) return 0;
  if (errno == ERANGE) overflow();
  return 1;
}

/* Splits an argument name=value, leaving just the name in it. */
static Z setting(char *argument) {
  char *sign = strrchr(argument, '=');
  Z value;
  if (sign == NULL || !integer_before(sign + 1, "", &value)) stop(2, "expected name=integer, but found ", argument);
  *sign = 0;
  return value;
}`;

/** It follows `suggestion`, for an executable cannot call that. */
export const warning = piece(settings)`
#include <ctype.h>

/* Whether so many edits turn one word into the other. A swap of neighbours is one edit, and case does not count. */
static int within(int edits, const char *a, const char *b) {
#define alike(i, j) (tolower((unsigned char)a[i]) == tolower((unsigned char)b[j]))
  while (*a && alike(0, 0)) a++, b++;
  if (!*a || !*b) return strlen(a) + strlen(b) <= (size_t)edits;
  return edits-- > 0 && (within(edits, a + 1, b) || within(edits, a, b + 1) || within(edits, a + 1, b + 1) ||
                         (alike(0, 1) && alike(1, 0) && within(edits, a + 2, b + 2)));
#undef alike
}

/* Warns of a name that the program lacks, which is most likely a slip. Each list ends with NULL. */
static void check_name(char *name, const char *const *cells, const char *const *array_names) {
  char *bracket = strrchr(name, '[');
  Z index;
  int is_element = bracket != NULL && bracket != name && integer_before(bracket + 1, "]", &index);
  if (is_element) *bracket = 0;
  const char *const *known = is_element ? array_names : cells, *nearest = NULL;
  for (size_t i = 0; known[i] != NULL; i++) {
    if (strcmp(known[i], name) == 0) return;
  }
  for (int edits = 0; edits <= 2 && (size_t)(3 * edits) <= strlen(name); edits++) {
    for (size_t i = 0; known[i] != NULL && nearest == NULL; i++) {
      if (within(edits, name, known[i])) nearest = known[i];
    }
  }
  say("warning: the program has no "), say(is_element ? "array " : "cell "), say(name), say(" to set");
  if (nearest != NULL) say("; did you mean "), say(nearest), say("?");
  say("\n");
}`;
