// Texts in C. They are UTF-8, whose bytes are in the order of the code points.
import { limitMessages, limits } from '../../../theories/limits';
import { channelPieces } from './channels';
import { collector } from './collector';
import { cString, piece } from './context';
import { cReals } from './reals';
import { errorDescriptor } from './runtime';

/** FNV-1a, with a bit above it so that 0 can stand for a hash that is not yet known. */
export function hashOf(bytes: Uint8Array): number {
  return 2 ** 32 + (bytes.reduce((hash, byte) => Math.imul(hash ^ byte, 16777619), 2166136261) >>> 0);
}

const layout = piece(collector)`
/* Its bytes follow it, and then NUL. It counts its characters, so in ASCII each is found at once. */
struct text { uint32_t length, count; uint64_t hash; };

static inline const struct text *text_at(Z word) { return (const struct text *)word; }
static inline const char *text_bytes(Z word) { return (const char *)(word + (Z)sizeof(struct text)); }
static inline int continues(char byte) { return (byte & 0xC0) == 0x80; }

static inline void check_length(size_t length) {
  if (unlikely(length > ${limits.textLength})) stop(3, "", ${cString(limitMessages.text)});
}

static inline void copy_bytes(char *to, const char *from, size_t length) {
  if (length > 8) memcpy(to, from, length);
  else for (size_t i = 0; i < 8 && i < length; i++) to[i] = from[i];
}

/* The text of some bytes and then some more. Inlined, it draws false warnings about short constants. */
__attribute__((noinline, unused)) static Z new_text(size_t count, const char *bytes, size_t length, const char *more, size_t more_length) {
  check_length(length + more_length);
  struct text *made = allocate(sizeof *made + length + more_length + 1, 1);
  copy_bytes((char *)(made + 1), bytes, length), copy_bytes((char *)(made + 1) + length, more, more_length);
  made->length = (uint32_t)(length + more_length), made->count = (uint32_t)count;
  return (Z)made;
}

static inline Z text_join(Z a, Z b) {
  if (text_at(a)->length == 0) return b;
  return new_text(text_at(a)->count + text_at(b)->count, text_bytes(a), text_at(a)->length, text_bytes(b), text_at(b)->length);
}

static inline int text_equal(Z a, Z b) {
  const struct text *first = text_at(a), *second = text_at(b);
  if (a == b || first->length != second->length) return a == b;
  if (first->hash != second->hash && first->hash != 0 && second->hash != 0) return 0;
  return *text_bytes(a) == *text_bytes(b) && memcmp(text_bytes(a), text_bytes(b), first->length) == 0;
}

static inline uint64_t text_hash(Z word) {
  if (unlikely(text_at(word)->hash == 0)) {
    uint32_t hash = 2166136261u;
    for (size_t i = 0; i < text_at(word)->length; i++) hash = (hash ^ (unsigned char)text_bytes(word)[i]) * 16777619u;
    ((struct text *)word)->hash = hash + 0x100000000ULL;
  }
  return text_at(word)->hash;
}`;

const order = piece(layout)`
static int text_order(Z a, Z b) {
  size_t first = text_at(a)->length, second = text_at(b)->length;
  int order = memcmp(text_bytes(a), text_bytes(b), first < second ? first : second);
  return order != 0 ? order : (first > second) - (first < second);
}`;

const characters = piece(layout)`
/* Each text of one ASCII character exists from the start. */
#define LETTERS_1(n) {{1, 1, 0}, {n}},
#define LETTERS_4(n) LETTERS_1(n) LETTERS_1(n + 1) LETTERS_1(n + 2) LETTERS_1(n + 3)
#define LETTERS_16(n) LETTERS_4(n) LETTERS_4(n + 4) LETTERS_4(n + 8) LETTERS_4(n + 12)
#define LETTERS_64(n) LETTERS_16(n) LETTERS_16(n + 16) LETTERS_16(n + 32) LETTERS_16(n + 48)
static struct { struct text head; char bytes[16]; } letters[128] = {LETTERS_64(0) LETTERS_64(64)};

static inline Z text_length(Z text) { return text_at(text)->count; }

static inline size_t text_offset(Z text, Z index) {
  if (text_at(text)->count == text_at(text)->length) return (size_t)index;
  size_t offset = 0;
  for (; index > 0; index--) while (continues(text_bytes(text)[++offset])) {}
  return offset;
}

__attribute__((noinline, unused)) static Z text_part(Z text, Z from, Z to) {
  to = to < 0 ? 0 : to > text_length(text) ? text_length(text) : to;
  from = from < 0 ? 0 : from > to ? to : from;
  size_t start = text_offset(text, from);
  return new_text((size_t)(to - from), text_bytes(text) + start, text_offset(text, to) - start, "", 0);
}

static inline Z text_slice(Z text, Z from, Z to) {
  const struct text *own = text_at(text);
  if (own->count != own->length || (uint64_t)from >= own->length || to != from + 1) return text_part(text, from, to);
  return (Z)&letters[text_bytes(text)[from] & 127];
}

static inline Z text_code(Z text) {
  const char *next = text_bytes(text);
  if (text_at(text)->length == 0) return -1;
  Z code = (unsigned char)*next;
  if (code < 0x80) return code;
  code &= code >= 0xF0 ? 0x07 : code >= 0xE0 ? 0x0F : 0x1F;
  while (continues(*++next)) code = code << 6 | (*next & 0x3F);
  return code;
}

static inline Z text_code_in(Z text, Z from, Z to) {
  const struct text *own = text_at(text);
  if (unlikely(own->count != own->length || (uint64_t)from >= own->length || to <= from)) return text_code(text_part(text, from, to));
  return text_bytes(text)[from];
}

static inline Z text_character(Z code) {
  if (code >= 0 && code < 128) return (Z)&letters[code];
  if (code < 0 || code > 0x10FFFF || (code >= 0xD800 && code <= 0xDFFF)) code = 0xFFFD;
  char bytes[4];
  size_t length = code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
  for (size_t i = length - 1; i > 0; i--, code >>= 6) bytes[i] = (char)(0x80 | (code & 0x3F));
  bytes[0] = (char)(code | 0xF00 >> length);
  return new_text(1, bytes, length, "", 0);
}`;

const write = piece(layout, channelPieces.writeText)`
static inline void text_write(Z text) { write_text(text_bytes(text), text_at(text)->length); }`;

/** The host reads a result from each line. */
const result = piece(write)`
static void print_result(Z text) {
  for (size_t i = 0; i < text_at(text)->length; i++) {
    char byte = text_bytes(text)[i];
    if (${({ hosted }) => Number(hosted)} && (byte == '%' || byte == '\n')) write_text(byte == '%' ? "%25" : "%0A", 3);
    else write_byte(byte);
  }
  write_byte('\n');
}`;

const fault = piece(layout)`
__attribute__((noreturn, cold)) static void fault_with_text(const char *position, const char *message, size_t length, Z text) {
  flush();
  say(position);
  write_all(${errorDescriptor}, message, length);
  write_all(${errorDescriptor}, text_bytes(text), text_at(text)->length);
  stop(1, "", "");
}`;

const spelling = piece(layout)`
/* A value is spelled from a stack of parts, since a list may be a million deep. */
static struct {
  char *bytes;
  size_t length, room, count, capacity;
  struct part { void (*spell)(Z); Z word; } *parts;
} spelling;

static void spell_bytes(const char *bytes, size_t length) {
  check_length(spelling.length + length);
  if (spelling.length + length >= spelling.room) spelling.bytes = resized(spelling.bytes, spelling.room = 2 * (spelling.length + length) + 64);
  memcpy(spelling.bytes + spelling.length, bytes, length);
  spelling.length += length;
}

static inline void spell_string(Z string) { spell_bytes((const char *)string, strlen((const char *)string)); }

static inline void spell_quoted(Z text) {
  spell_bytes("\"", 1);
  for (const char *next = text_bytes(text), *end = next + text_at(text)->length; next < end; next++) {
    if (*next == '"' || *next == '\\' || *next == '\n') spell_bytes("\\", 1);
    spell_bytes(*next == '\n' ? "n" : next, 1);
  }
  spell_bytes("\"", 1);
}

static void spell_later(void (*spell)(Z), Z word) {
  if (spelling.count == spelling.capacity)
    spelling.parts = resized(spelling.parts, (spelling.capacity = 2 * spelling.capacity + 64) * sizeof *spelling.parts);
  spelling.parts[spelling.count++] = (struct part){spell, word};
}

static Z spelled(void (*spell)(Z), Z word) {
  spelling.length = 0;
  for (spell_later(spell, word); spelling.count > 0;) {
    struct part part = spelling.parts[--spelling.count];
    part.spell(part.word);
  }
  size_t count = 0;
  for (size_t i = 0; i < spelling.length; i++) count += !continues(spelling.bytes[i]);
  return new_text(count, spelling.bytes, spelling.length, "", 0);
}`;

const numeral = piece(layout, cReals.words)`
static inline Z text_numeral(Z text) {
  const char *bytes = text_bytes(text);
  char *end;
  double value = strtod(bytes, &end);
  int decimal = *bytes >= '0' && *bytes <= '9' && strpbrk(bytes, "xX") == NULL && end == bytes + text_at(text)->length;
  return from_real(decimal ? value : __builtin_nan(""));
}`;

export const cTexts = { numeral, layout, order, characters, write, result, fault, spelling };
