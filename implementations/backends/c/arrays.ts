// Arrays in C: a large window that the system fills with zeros as it is touched, and a hash table for other indices.
import { limitMessages, limits } from '../../../theories/limits';
import { channelPieces } from './channels';
import { cString, piece, type COptions } from './context';
import { stopping } from './runtime';
import { settings } from './settings';

const full = `stop(3, "", ${cString(limitMessages.arrays)})`;

/** The more arrays there are, the smaller is the window of each. */
function above({ arrays }: COptions): number {
  return Math.max(2 ** 16, Math.floor(limits.arrayElements / 2 ** Math.ceil(Math.log2(Math.max(1, arrays / 4)))));
}

const structure = piece(stopping)`
/* The window holds the indices from -BELOW up to ABOVE. In the table, index 0 marks a free entry. */
#define BELOW ${(options) => above(options) / 16}ULL
#define ABOVE ${above}ULL
#define usual(index) ((unsigned long long)(index) < ABOVE)
#define in_window(index) ((unsigned long long)(index) + BELOW < BELOW + ABOVE)

struct entry { Z index, value; };
struct scattered { struct entry *table; size_t capacity, count; };

/* It never changes once it is open, so a routine can keep a copy in registers. */
struct array { Z *origin; struct scattered *scattered; };

static struct array open_array(void) {
  Z *window = calloc(BELOW + ABOVE, sizeof(Z));
  struct scattered *scattered = calloc(1, sizeof *scattered);
  if (window == NULL || scattered == NULL) ${full};
  return (struct array){window + BELOW, scattered};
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
  if (in_window(index)) return whole.origin[index];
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
  if (in_window(index)) array.origin[index] = value;
  else store_scattered(array.scattered, index, value);
}

static inline void store(struct array array, Z index, Z value) {
  if (unlikely(!usual(index))) store_unusual(array, index, value);
  else array.origin[index] = value;
}`;

const setting = piece(store, settings)`
/* Sets an element, if the name is this array's with an index in square brackets. */
static void set_element(struct array array, const char *own, const char *name, Z value) {
  size_t length = strlen(own);
  Z index;
  if (strncmp(name, own, length) == 0 && name[length] == '[' && integer_before(name + length + 1, "]", &index)) {
    store(array, index, value);
  }
}`;

const showing = piece(structure, channelPieces.writeInt)`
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
  if (array->capacity > 0) qsort(array->table, array->capacity, sizeof *array->table, by_index);
  for (; next < array->capacity && array->table[next].index < 0; next++) show_element(name, length, array->table[next]);
  for (Z i = -(Z)BELOW; i < (Z)ABOVE; i++) {
    if (whole.origin[i] != 0) show_element(name, length, (struct entry){i, whole.origin[i]});
  }
  for (; next < array->capacity; next++) show_element(name, length, array->table[next]);
}`;

export const arrayPieces = { structure, fetch, store, setting, showing };
