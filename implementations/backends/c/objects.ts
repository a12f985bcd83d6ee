// References, arrays and maps in C.
import { referenceFaults } from '../../../theories/extensions/references';
import { limitMessages, limits } from '../../../theories/limits';
import { collector } from './collector';
import { cString, piece } from './context';
import { cTexts } from './texts';

const ref = piece(collector)`
static inline Z ref_new(Z value) {
  Z *made = allocate(sizeof *made, 0);
  return *made = value, (Z)made;
}
static inline Z ref_get(Z ref) { return *(Z *)ref; }
static inline void ref_set(Z ref, Z value) { *(Z *)ref = value; }`;

const bounded = piece(collector)`
static inline void check_size(Z size) {
  if (unlikely(size >= ${limits.objectSize})) stop(3, "", ${cString(limitMessages.object)});
}`;

const array = piece(bounded)`
/* With types of their own, the compiler knows that to store an item changes nothing else. */
struct vector { size_t size, capacity; struct item { Z word; } *items; };

static inline Z array_new(void) { return (Z)allocate(sizeof(struct vector), 0); }
static inline Z array_size(Z array) { return (Z)((struct vector *)array)->size; }

static inline struct item *array_place(Z array, Z index, const char *position) {
  if (unlikely((uint64_t)index >= (uint64_t)array_size(array))) stop(1, position, ${cString(referenceFaults.index)});
  return &((struct vector *)array)->items[index];
}
static inline Z array_get(Z array, Z index, const char *position) { return array_place(array, index, position)->word; }
static inline void array_set(Z array, Z index, Z value, const char *position) { array_place(array, index, position)->word = value; }

__attribute__((noinline, unused)) static void array_widen(struct vector *own) {
  check_size((Z)own->size);
  size_t capacity = own->size == 0 ? 4 : 2 * own->size;
  struct item *items = allocate(capacity * sizeof *items, 0);
  if (own->size > 0) memcpy(items, own->items, own->size * sizeof *items);
  own->items = items, own->capacity = capacity;
}

static inline void array_append(Z array, Z value) {
  struct vector *own = (struct vector *)array;
  if (unlikely(own->size == own->capacity)) array_widen(own);
  own->items[own->size++].word = value;
}

static inline void array_remove(Z array, const char *position) {
  struct vector *own = (struct vector *)array;
  if (unlikely(own->size == 0)) stop(1, position, ${cString(referenceFaults.empty)});
  own->items[--own->size].word = 0;
}`;

/** The word before the fields counts them. */
const record = piece(collector)`
static inline Z record_size(Z record) { return *(Z *)record; }
static inline Z record_get(Z record, Z i) { return ((Z *)record)[i + 1]; }
static inline void record_set(Z record, Z i, Z value) { ((Z *)record)[i + 1] = value; }

static inline Z record_field(Z record, Z i, const char *position) {
  if (unlikely((uint64_t)i >= (uint64_t)record_size(record))) stop(1, position, ${cString(referenceFaults.field)});
  return i;
}`;

const map = piece(bounded, cTexts.layout)`
/* Linear probing. An entry whose hash is 0 is vacant. Keys that are not textual are compared as words. */
struct slot { uint64_t hash; Z key, value; };
struct map { Z size; uint64_t mask; struct slot *entries; };

static inline Z map_new(void) {
  static struct slot vacant;
  struct map *made = allocate(sizeof *made, 0);
  return made->entries = &vacant, (Z)made;
}
static inline Z map_size(Z map) { return ((struct map *)map)->size; }

static inline uint64_t key_hash(Z key, int textual) {
  uint64_t mixed = ((uint64_t)key ^ (uint64_t)key >> 32) * 0x9E3779B97F4A7C15ULL;
  return textual ? text_hash(key) : mixed >> 32 | 1ULL << 32;
}

/* The entry for a key, or the vacant one where it would go. */
static inline struct slot *map_entry(int textual, Z map, Z key) {
  const struct map *own = (struct map *)map;
  for (uint64_t hash = key_hash(key, textual), i = hash;; i++) {
    struct slot *entry = &own->entries[i & own->mask];
    if (entry->hash == 0 || entry->key == key || (textual && entry->hash == hash && text_equal(entry->key, key))) return entry;
  }
}

static inline Z map_has(int textual, Z map, Z key) { return map_entry(textual, map, key)->hash != 0; }

static inline Z map_get(int textual, Z map, Z key, const char *position) {
  const struct slot *entry = map_entry(textual, map, key);
  if (unlikely(entry->hash == 0)) stop(1, position, ${cString(referenceFaults.key)});
  return entry->value;
}

static inline void map_widen(struct map *own) {
  uint64_t mask = 2 * own->mask + 1 + 2 * (own->mask == 0);
  struct slot *entries = allocate((mask + 1) * sizeof *entries, 0);
  for (uint64_t i = 0; i <= own->mask; i++) {
    if (own->entries[i].hash == 0) continue;
    uint64_t place = own->entries[i].hash;
    while (entries[place & mask].hash != 0) place++;
    entries[place & mask] = own->entries[i];
  }
  own->entries = entries, own->mask = mask;
}

static inline void map_set(int textual, Z map, Z key, Z value) {
  struct map *own = (struct map *)map;
  struct slot *entry = map_entry(textual, map, key);
  if (entry->hash == 0) {
    check_size(own->size);
    if (4 * (uint64_t)++own->size > 3 * (own->mask + 1)) map_widen(own), entry = map_entry(textual, map, key);
    entry->hash = key_hash(key, textual), entry->key = key;
  }
  entry->value = value;
}

static inline void map_remove(int textual, Z map, Z key) {
  struct map *own = (struct map *)map;
  uint64_t mask = own->mask, gap = (uint64_t)(map_entry(textual, map, key) - own->entries);
  if (own->entries[gap].hash == 0) return;
  /* A later entry moves into the gap, if the search for it would pass that way. */
  for (uint64_t i = (gap + 1) & mask; own->entries[i].hash != 0; i = (i + 1) & mask)
    if (((i - own->entries[i].hash) & mask) >= ((i - gap) & mask)) own->entries[gap] = own->entries[i], gap = i;
  own->entries[gap] = (struct slot){0, 0, 0};
  own->size--;
}`;

export const cObjects = { ref, array, record, map };
