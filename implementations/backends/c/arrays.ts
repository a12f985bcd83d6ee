// Arrays in C: a large window that the system fills with zeros as it is touched, and a hash table for other indices.
import { limitMessages, limits } from '../../../theories/limits';
import type { Cursor } from '../../machine-code';
import { cursorReach } from '../cursors';
import { channelPieces } from './channels';
import { cString, piece, type CContext, type COptions } from './context';
import { overflow, stopping } from './runtime';
import { settings } from './settings';

const full = `stop(3, "", ${cString(limitMessages.arrays)})`;

/** The more arrays there are, the smaller is the window of each. */
function above({ arrays }: COptions): number {
  return Math.max(2 ** 16, Math.floor(limits.arrayElements / 2 ** Math.ceil(Math.log2(Math.max(1, arrays / 4)))));
}

const elementTypes = { 1: 'unsigned char', 4: 'int', 8: 'Z' };

const structure = piece(stopping)`
/* The window holds the indices from -BELOW up to ABOVE, and has a margin at each end. In the table, index 0 marks a free entry. */
#define BELOW ${(options) => above(options) / 16}ULL
#define ABOVE ${above}ULL
#define CURSOR_REACH ${cursorReach}
#define MARGIN (2 * CURSOR_REACH)
#define usual(index) ((unsigned long long)(index) < ABOVE)
#define near_window(index, by) ((unsigned long long)(index) + (BELOW + by) < BELOW + ABOVE + 2 * by)
#define in_window(index) near_window(index, 0)

typedef ${({ width = 8 }) => elementTypes[width]} Element;
struct entry { Z index, value; };
/* While a cursor is far from the window, the elements around it are in the excerpt, and not where they belong. */
struct excerpt { Z first; size_t length; Element *elements; };
struct scattered { struct entry *table; size_t capacity, count; struct excerpt excerpt; };

/* It never changes once it is open, so a routine can keep a copy in registers. */
struct array { Element *origin; struct scattered *scattered; };

static struct array open_array(void) {
  Element *window = calloc(BELOW + ABOVE + 2 * MARGIN, sizeof(Element));
  struct scattered *scattered = calloc(1, sizeof *scattered);
  if (window == NULL || scattered == NULL) ${full};
  return (struct array){window + MARGIN + BELOW, scattered};
}

/* Where an element is, unless that is in the table. */
static inline Element *element_at(struct array array, Z index) {
  const struct excerpt *excerpt = &array.scattered->excerpt;
  size_t offset = (unsigned long long)index - (unsigned long long)excerpt->first;
  return offset < excerpt->length ? excerpt->elements + offset : near_window(index, MARGIN) ? array.origin + index : NULL;
}

/* The entry of an index, or the free one where it belongs. */
static struct entry *entry_of(struct entry *table, size_t capacity, Z index) {
  size_t i = (size_t)((unsigned long long)index * 0x9E3779B97F4A7C15ULL >> 32);
  while (table[i & (capacity - 1)].index != 0 && table[i & (capacity - 1)].index != index) i++;
  return &table[i & (capacity - 1)];
}`;

const fetch = piece(structure)`
__attribute__((cold, noinline, pure)) static Z fetch_unusual(struct array whole, Z index) {
  const struct scattered *array = whole.scattered;
  const Element *place = element_at(whole, index);
  if (place != NULL) return *place;
  return array->count == 0 ? 0 : entry_of(array->table, array->capacity, index)->value;
}

static inline Z fetch(struct array array, Z index) {
  return unlikely(!usual(index)) ? fetch_unusual(array, index) : array.origin[index];
}`;

const store = piece(structure)`
__attribute__((cold)) static void store_scattered(struct scattered *array, Z index, Z value) {
  if (array->count == array->capacity / 2) {
    size_t capacity = array->capacity == 0 ? 64 : 2 * array->capacity;
    struct entry *table = array->count < ${limits.scatteredElements} ? calloc(capacity, sizeof *table) : NULL;
    if (table == NULL) ${full};
    for (size_t i = 0; i < array->capacity; i++) {
      if (array->table[i].index != 0) *entry_of(table, capacity, array->table[i].index) = array->table[i];
    }
    free(array->table);
    array->table = table;
    array->capacity = capacity;
  }
  struct entry *entry = entry_of(array->table, array->capacity, index);
  array->count += entry->index == 0;
  *entry = (struct entry){index, value};
}

__attribute__((cold, noinline)) static void store_unusual(struct array array, Z index, Z value) {
  Element *place = element_at(array, index);
  if (place != NULL) *place = value;
  else store_scattered(array.scattered, index, value);
}

static inline void store(struct array array, Z index, Z value) {
  if (unlikely(!usual(index))) store_unusual(array, index, value);
  else array.origin[index] = value;
}`;

const closeExcerpt = piece(fetch, store)`
static void close_excerpt(struct array array) {
  const struct excerpt excerpt = array.scattered->excerpt;
  array.scattered->excerpt.length = 0;
  for (Z i = 0; i < (Z)excerpt.length; i++) {
    if (excerpt.elements[i] != fetch(array, excerpt.first + i)) store(array, excerpt.first + i, excerpt.elements[i]);
  }
}`;

const cursor = piece(closeExcerpt, overflow)`
__attribute__((cold, noinline)) static Element *far_cursor(struct array array, Z index, int low, int high) {
  struct excerpt *excerpt = &array.scattered->excerpt;
  /* Sums within reach of a cursor are not checked. */
  if (index > LLONG_MAX - CURSOR_REACH || index < LLONG_MIN + CURSOR_REACH) overflow();
  close_excerpt(array);
  if (excerpt->elements == NULL && (excerpt->elements = malloc((2 * CURSOR_REACH + 1) * sizeof(Element))) == NULL) ${full};
  for (int i = low; i <= high; i++) excerpt->elements[i - low] = fetch(array, index + i);
  *excerpt = (struct excerpt){index + low, (size_t)(high - low + 1), excerpt->elements};
  return excerpt->elements - low;
}

/* The address of an element, with its neighbours from low to high around it. */
#define cursor_at(array, index, low, high) (unlikely(!near_window(index, CURSOR_REACH)) ? far_cursor(array, index, low, high) : array.origin + (index))`;

export function cursorSetting({ call, array }: CContext, subject: number, index: string, { span }: Cursor): string {
  return `cursor = ${call(cursor, 'cursor_at', array(subject), index, String(span.low), String(span.high))};`;
}

const setting = piece(store, settings)`
/* Sets an element, if the name is this array's with an index in square brackets. */
static void set_element(struct array array, const char *own, const char *name, Z value) {
  size_t length = strlen(own);
  Z index;
  if (strncmp(name, own, length) == 0 && name[length] == '[' && integer_before(name + length + 1, "]", &index)) {
    store(array, index, value);
  }
}`;

const showing = piece(closeExcerpt, channelPieces.writeInt)`
static int by_index(const void *a, const void *b) {
  Z i = ((const struct entry *)a)->index, j = ((const struct entry *)b)->index;
  return (i > j) - (i < j);
}

static void show_element(const char *name, size_t length, struct entry entry) {
  if (entry.value == 0) return;
  write_text(name, length), write_byte('['), write_int(entry.index), write_text("] = ", 4), write_int(entry.value), write_byte('\n');
}

/* Prints the elements that are not 0, in order. The free entries sort to where the window belongs. */
static void show_elements(struct array whole, const char *name, size_t length) {
  struct scattered *array = whole.scattered;
  size_t next = 0;
  close_excerpt(whole);
  if (array->capacity > 0) qsort(array->table, array->capacity, sizeof *array->table, by_index);
  for (; next < array->capacity && array->table[next].index < 0; next++) show_element(name, length, array->table[next]);
  for (Z i = -(Z)BELOW - MARGIN; i < (Z)ABOVE + MARGIN; i++) {
    if (whole.origin[i] != 0) show_element(name, length, (struct entry){i, whole.origin[i]});
  }
  for (; next < array->capacity; next++) show_element(name, length, array->table[next]);
}`;

export const arrayPieces = { structure, fetch, store, setting, showing };
