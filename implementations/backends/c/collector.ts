// The native heap: a conservative mark-and-sweep collector, which needs nothing of the code around it.
import { limitMessages, limits } from '../../../theories/limits';
import { cString, piece } from './context';
import { stopping } from './runtime';

export const collector = piece(stopping)`
#include <stdint.h>
#include <sys/mman.h>

/* The heap is one arena of pages. A page holds objects of one size, or a part of one large object. Any word whose low
   48 bits point into an object keeps that alive. Nothing is swept: allocation runs through what is not marked.
   Build with -DCOLLECT_ALWAYS to collect at every allocation. */
enum { GRAIN = 16, PAGE = 1 << 14, LARGEST_SMALL = 4096, CLASSES = 2 * 20, LEAST_ALLOWANCE = 1 << 21, MOST_EXTRA = 1 << 26 };

#if defined __has_feature
#if __has_feature(address_sanitizer)
#define SANITIZED
#endif
#endif
#if defined __SANITIZE_ADDRESS__ || defined SANITIZED
#include <sanitizer/asan_interface.h>
#define forbid ASAN_POISON_MEMORY_REGION
#define permit ASAN_UNPOISON_MEMORY_REGION
#else
#define forbid(start, size) ((void)(start), (void)(size))
#define permit(start, size) ((void)(start), (void)(size))
#endif

/* A free page has size 0. Each page of a large object knows the first. Objects that are atomic hold no pointers.
   To multiply by the inverse is to divide by the size; it is 0 for a large object. */
struct page { uint32_t size, inverse, first, next; unsigned char atomic, live; };

/* For each size: the free run in hand, the rest of its page, and the list of pages with room, numbered from 1. */
static struct size_class { char *next, *limit, *end; uint32_t pages; } classes[CLASSES];

static struct {
  char *arena, *stack_base;
  unsigned char *marks;
  struct page *pages;
  size_t capacity, used, searched;
  long long allowance;
  const void *roots;
  size_t roots_size;
  struct grey { const void *start; size_t size; } *greys;
  size_t grey_count, grey_capacity;
} heap;

__attribute__((noreturn, cold)) static void out_of_memory(void) { stop(3, "", ${cString(limitMessages.memory)}); }

static void *resized(void *block, size_t size) {
  void *moved = realloc(block, size);
  if (moved == NULL) out_of_memory();
  return moved;
}

/* The roots are these bytes, and the stack from its base. */
static void open_heap(const void *roots, size_t roots_size, void *stack_base) {
  for (heap.capacity = ${limits.nativeHeap}ULL / PAGE; heap.capacity > 0; heap.capacity /= 2) {
    size_t size = heap.capacity * (PAGE + PAGE / GRAIN + sizeof(struct page));
    heap.arena = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANON | MAP_NORESERVE, -1, 0);
    if (heap.arena != MAP_FAILED) break;
  }
  if (heap.capacity == 0) out_of_memory();
  heap.marks = (unsigned char *)heap.arena + heap.capacity * PAGE;
  heap.pages = (void *)(heap.marks + heap.capacity * (PAGE / GRAIN));
  heap.roots = roots, heap.roots_size = roots_size, heap.stack_base = stack_base, heap.allowance = LEAST_ALLOWANCE;
}

/* Multiples of the grain up to 256 bytes, and then powers of two. */
static inline size_t rounded(size_t size) {
  return size <= 256 ? (size + GRAIN - 1) / GRAIN * GRAIN : (size_t)2 << (63 - __builtin_clzll(size - 1));
}

static inline struct size_class *class_of(size_t size, int atomic) {
  return &classes[2 * (size <= 256 ? size / GRAIN - 1 : 7 + (size_t)__builtin_ctzll(size)) + (size_t)atomic];
}

/* Marks the objects that some words point into, and gives their size. */
__attribute__((no_sanitize_address)) static size_t mark_from(const void *words, size_t size) {
  typedef uint64_t __attribute__((may_alias)) any_word;
  size_t marked = 0;
  for (const any_word *word = words, *end = word + size / sizeof *word; word < end; word++) {
    size_t offset = (*word & 0xFFFFFFFFFFFFULL) - (uintptr_t)heap.arena;
    if (offset >= heap.used * PAGE || heap.pages[offset / PAGE].size == 0) continue;
    struct page *page = &heap.pages[heap.pages[offset / PAGE].first];
    uint32_t within = (uint32_t)(offset - (size_t)page->first * PAGE), place = (uint32_t)((uint64_t)within * page->inverse >> 32) * page->size;
    size_t start = (size_t)page->first * PAGE + place;
    if (heap.marks[start / GRAIN] || (place > 0 && place + page->size > PAGE)) continue;
    heap.marks[start / GRAIN] = page->live = 1;
    marked += page->size;
    if (page->atomic) continue;
    if (heap.grey_count == heap.grey_capacity)
      heap.greys = resized(heap.greys, (heap.grey_capacity = 2 * heap.grey_capacity + 1024) * sizeof *heap.greys);
    heap.greys[heap.grey_count++] = (struct grey){heap.arena + start, page->size};
  }
  return marked;
}

/* The registers of its callers lie above this function's frame. The result counts the stack too. */
__attribute__((noinline)) static size_t mark_all(void) {
  const char *top = __builtin_frame_address(0);
  size_t depth = (size_t)(heap.stack_base - top), live = depth + mark_from(top, depth);
  live += mark_from(heap.roots, heap.roots_size);
  while (heap.grey_count > 0) {
    struct grey grey = heap.greys[--heap.grey_count];
    live += mark_from(grey.start, grey.size);
  }
  return live;
}

__attribute__((noinline)) static void collect(void) {
  __builtin_unwind_init();
  memset(classes, 0, sizeof classes);
  memset(heap.marks, 0, heap.used * (PAGE / GRAIN));
  for (size_t i = 0; i < heap.used; i++) heap.pages[i].live = 0;
  size_t live = mark_all();
  for (size_t i = heap.used; i-- > 0;) {
    struct page *page = &heap.pages[i];
    if (page->size == 0) continue;
    if (!heap.pages[page->first].live) page->size = 0, forbid(heap.arena + i * PAGE, PAGE);
    else if (page->size <= LARGEST_SMALL) {
      struct size_class *class = class_of(page->size, page->atomic);
      page->next = class->pages, class->pages = (uint32_t)i + 1;
      for (size_t at = i * PAGE; at + page->size <= (i + 1) * PAGE; at += page->size)
        if (!heap.marks[at / GRAIN]) forbid(heap.arena + at, page->size);
    }
  }
  heap.searched = 0;
  heap.allowance = (long long)(LEAST_ALLOWANCE + live + (3 * live < MOST_EXTRA ? 3 * live : MOST_EXTRA));
}

/* Enough free pages in a row for one object of this size, or NULL. */
static char *take_pages(size_t size, int atomic) {
  size_t count = (size + PAGE - 1) / PAGE;
  while (heap.searched < heap.used && heap.pages[heap.searched].size != 0) heap.searched++;
  size_t first = heap.searched;
  for (size_t i = first; i < first + count && i < heap.used; i++) if (heap.pages[i].size != 0) first = i + 1;
  if (first + count > heap.capacity) return NULL;
  if (first + count > heap.used) heap.used = first + count;
  uint32_t inverse = size > LARGEST_SMALL ? 0 : UINT32_MAX / (uint32_t)size + 1;
  for (size_t i = first; i < first + count; i++) heap.pages[i] = (struct page){(uint32_t)size, inverse, (uint32_t)first, 0, (unsigned char)atomic, 0};
  return heap.arena + first * PAGE;
}

/* Moves a class on to its next free run, if there is one. */
static int take_run(struct size_class *class, size_t size, int atomic) {
  const unsigned char *marks = heap.marks;
  for (char *at = class->limit;;) {
    while (at != class->end && marks[(at - heap.arena) / GRAIN]) at += size;
    if (at != class->end) {
      for (class->next = at; at != class->end && !marks[(at - heap.arena) / GRAIN];) at += size;
      return class->limit = at, 1;
    }
    if (class->pages == 0) {
      if ((at = take_pages(size, atomic)) == NULL) return 0;
      return class->next = at, class->limit = class->end = at + PAGE / size * size, 1;
    }
    at = heap.arena + (size_t)(class->pages - 1) * PAGE, class->pages = heap.pages[class->pages - 1].next;
    class->end = at + PAGE / size * size;
  }
}

__attribute__((noinline)) static void *allocate_slowly(size_t size, int atomic) {
#ifdef COLLECT_ALWAYS
  heap.allowance = -1;
#endif
  for (int collected = 0;; heap.allowance = -1) {
    if (heap.allowance < 0 && collected++) out_of_memory();
    if (heap.allowance < 0) collect();
    struct size_class *class = size > LARGEST_SMALL ? NULL : class_of(size, atomic);
    char *start = class == NULL ? take_pages(size, atomic) : take_run(class, size, atomic) ? class->next : NULL;
    if (start == NULL) continue;
#ifdef COLLECT_ALWAYS
    if (class != NULL) class->limit = start + size;
#endif
    size_t taken = class == NULL ? size : (size_t)(class->limit - start);
    if (class != NULL) class->next = start + size;
    heap.allowance -= (long long)taken;
    permit(start, taken);
    return memset(start, 0, taken);
  }
}

/* The object is all zeros. */
static inline void *allocate(size_t size, int atomic) {
  if (size > LARGEST_SMALL) return allocate_slowly((size + PAGE - 1) / PAGE * PAGE, atomic);
  size = rounded(size);
  struct size_class *class = class_of(size, atomic);
  char *start = class->next;
  if (unlikely(start == class->limit)) return allocate_slowly(size, atomic);
  class->next = start + size;
  return start;
}`;
