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
struct text { size_t length; uint64_t hash; const char *bytes; };

static inline const struct text *text_at(Z word) { return (const struct text *)word; }

static inline void check_length(size_t length) {
  if (unlikely(length > ${limits.textLength})) stop(3, "", ${cString(limitMessages.text)});
}

/* The text of some bytes and then some more. Inlined, it draws false warnings about short constants. */
__attribute__((noinline, unused)) static Z new_text(const char *bytes, size_t length, const char *more, size_t more_length) {
  check_length(length + more_length);
  struct text *made = allocate(sizeof *made + length + more_length + 1, 1);
  char *own = (char *)(made + 1);
  memcpy(own, bytes, length), memcpy(own + length, more, more_length);
  made->length = length + more_length, made->bytes = own;
  return (Z)made;
}

static inline Z text_join(Z a, Z b) {
  return new_text(text_at(a)->bytes, text_at(a)->length, text_at(b)->bytes, text_at(b)->length);
}

static inline int text_equal(Z a, Z b) {
  return a == b || (text_at(a)->length == text_at(b)->length && memcmp(text_at(a)->bytes, text_at(b)->bytes, text_at(a)->length) == 0);
}

static inline uint64_t text_hash(Z word) {
  if (unlikely(text_at(word)->hash == 0)) {
    uint32_t hash = 2166136261u;
    for (size_t i = 0; i < text_at(word)->length; i++) hash = (hash ^ (unsigned char)text_at(word)->bytes[i]) * 16777619u;
    ((struct text *)word)->hash = hash + 0x100000000ULL;
  }
  return text_at(word)->hash;
}`;

const order = piece(layout)`
static int text_order(Z a, Z b) {
  size_t first = text_at(a)->length, second = text_at(b)->length;
  int order = memcmp(text_at(a)->bytes, text_at(b)->bytes, first < second ? first : second);
  return order != 0 ? order : (first > second) - (first < second);
}`;

const characters = piece(layout)`
static inline int continues(char byte) { return (byte & 0xC0) == 0x80; }

static inline Z text_length(Z text) {
  Z count = 0;
  for (size_t i = 0; i < text_at(text)->length; i++) count += !continues(text_at(text)->bytes[i]);
  return count;
}

static inline size_t text_offset(const struct text *text, Z index) {
  size_t offset = 0;
  for (; index > 0 && offset < text->length; index--) while (continues(text->bytes[++offset])) {}
  return offset;
}

static inline Z text_slice(Z text, Z from, Z to) {
  size_t start = text_offset(text_at(text), from), end = text_offset(text_at(text), to);
  return new_text(text_at(text)->bytes + start, end > start ? end - start : 0, "", 0);
}

static inline Z text_code(Z text) {
  const char *next = text_at(text)->bytes;
  if (text_at(text)->length == 0) return -1;
  Z code = (unsigned char)*next;
  if (code >= 0x80) code &= code >= 0xF0 ? 0x07 : code >= 0xE0 ? 0x0F : 0x1F;
  while (continues(*++next)) code = code << 6 | (*next & 0x3F);
  return code;
}

static inline Z text_character(Z code) {
  if (code < 0 || code > 0x10FFFF || (code >= 0xD800 && code <= 0xDFFF)) code = 0xFFFD;
  char bytes[4];
  size_t length = code < 0x80 ? 1 : code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
  for (size_t i = length - 1; i > 0; i--, code >>= 6) bytes[i] = (char)(0x80 | (code & 0x3F));
  bytes[0] = (char)(length == 1 ? code : code | 0xF00 >> length);
  return new_text(bytes, length, "", 0);
}`;

const write = piece(layout, channelPieces.writeText)`
static inline void text_write(Z text) { write_text(text_at(text)->bytes, text_at(text)->length); }`;

/** The host reads a result from each line. */
const result = piece(write)`
static void print_result(Z text) {
  for (size_t i = 0; i < text_at(text)->length; i++) {
    char byte = text_at(text)->bytes[i];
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
  write_all(${errorDescriptor}, text_at(text)->bytes, text_at(text)->length);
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
  for (const char *next = text_at(text)->bytes, *end = next + text_at(text)->length; next < end; next++) {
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
  return new_text(spelling.bytes, spelling.length, "", 0);
}`;

const numeral = piece(layout, cReals.words)`
static inline Z text_numeral(Z text) {
  const char *bytes = text_at(text)->bytes;
  char *end;
  double value = strtod(bytes, &end);
  int decimal = *bytes >= '0' && *bytes <= '9' && strpbrk(bytes, "xX") == NULL && end == bytes + text_at(text)->length;
  return from_real(decimal ? value : __builtin_nan(""));
}`;

export const cTexts = { numeral, layout, order, characters, write, result, fault, spelling };
