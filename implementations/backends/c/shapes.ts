// Maps in C whose keys are all constants, and so have numbers.
import { referenceFaults } from '../../../theories/extensions/references';
import { collector } from './collector';
import { cString, piece } from './context';

export const shapes = piece(collector)`
/* Maps that got the same keys in the same order share a shape. Its first entry has the number of keys that there can be,
   and of those that it has. Then for each key: the place of its value, counted from 1; or else, if that has been
   recorded, the number of the shape that adding the key leads to. */
struct shape { uint32_t place, next; };

enum { INLINE_VALUES = 4, MOST_RECORDED = 1 << 16, RECORDED_BYTES = 1 << 26 };

/* The values lie in the map itself until they outgrow it. */
struct shaped { struct shape *shape; struct value { Z word; } *values, own[INLINE_VALUES]; };

static struct shape *recorded_shapes[MOST_RECORDED];

static inline Z shaped_new(struct shape *empty) {
  struct shaped *made = allocate(sizeof *made, 0);
  return made->shape = empty, made->values = made->own, (Z)made;
}

static inline uint32_t shaped_place(Z map, int key) { return ((struct shaped *)map)->shape[key + 1].place; }
static inline Z shaped_has(Z map, int key) { return shaped_place(map, key) != 0; }
static inline struct value *shaped_value(Z map, int key) { return ((struct shaped *)map)->values + shaped_place(map, key) - 1; }

static inline Z shaped_get(Z map, int key, const char *position) {
  if (unlikely(!shaped_has(map, key))) stop(1, position, ${cString(referenceFaults.key)});
  return shaped_value(map, key)->word;
}

/* Keys that come in ever new orders would make shapes without end, so past a limit those are left to the collector. */
__attribute__((noinline, cold)) static struct shape *new_shape(struct shape *old, int key) {
  static size_t count, bytes;
  size_t size = (old->place + 1) * sizeof *old;
  int recorded = count + 1 < MOST_RECORDED && (bytes += size) < RECORDED_BYTES;
  struct shape *made = recorded ? resized(NULL, size) : allocate(size, 1);
  for (uint32_t i = 0; i <= old->place; i++) made[i] = (struct shape){old[i].place, 0};
  made[key + 1].place = made->next = old->next + 1;
  if (recorded) recorded_shapes[old[key + 1].next = (uint32_t)++count] = made;
  return made;
}

__attribute__((noinline, unused)) static void shaped_add(struct shaped *map, int key, Z value) {
  struct shape *old = map->shape;
  size_t count = old->next;
  if (count >= INLINE_VALUES && (count & (count - 1)) == 0) {
    struct value *values = allocate(2 * count * sizeof *values, 0);
    for (size_t i = 0; i < count; i++) values[i] = map->values[i], map->values[i].word = 0;
    map->values = values;
  }
  map->values[count].word = value;
  map->shape = old[key + 1].next != 0 ? recorded_shapes[old[key + 1].next] : new_shape(old, key);
}

static inline void shaped_set(Z map, int key, Z value) {
  if (shaped_has(map, key)) shaped_value(map, key)->word = value;
  else shaped_add((struct shaped *)map, key, value);
}`;
