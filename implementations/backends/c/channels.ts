// Input and output in C.
import { range } from '../../../theories/collections';
import { inputFaults } from '../../../theories/extensions/io';
import { cString, piece } from './context';
import { arithmetic, output, stopping } from './runtime';

const writeByte = piece(output)`
static void write_byte(Z byte) {
  int filled = output.filled;
  output.bytes[filled] = (unsigned char)byte;
  publish(++filled);
  if (unlikely(filled == (int)sizeof output.bytes || (output.watched && (unsigned char)byte == '\n'))) flush();
}`;

const writeText = piece(writeByte)`
static inline void write_text(const char *text, size_t length) {
  /* A number goes into the buffer all at once, so that no signal cuts it short. */
  if (unlikely(length >= sizeof output.bytes - (size_t)output.filled)) flush();
  if (unlikely(output.watched || length >= sizeof output.bytes)) {
    for (size_t i = 0; i < length; i++) write_byte(text[i]);
    return;
  }
  int filled = output.filled;
  memcpy(output.bytes + filled, text, length);
  publish(filled + (int)length);
}`;

const digitPairs = range(100)
  .map((pair) => String(pair).padStart(2, '0'))
  .join('');

const writeInt = piece(writeText)`
static void write_int(Z value) {
  static const char pairs[] = "${digitPairs}";
  char digits[20], *end = digits + sizeof digits, *first = end;
  unsigned long long rest = value < 0 ? -(unsigned long long)value : (unsigned long long)value;
  for (; rest >= 10000; rest /= 10000) {
    unsigned group = (unsigned)(rest % 10000);
    first -= 4;
    memcpy(first, pairs + 2 * (group / 100), 2), memcpy(first + 2, pairs + 2 * (group % 100), 2);
  }
  do *--first = (char)('0' + rest % 10);
  while ((rest /= 10) > 0);
  if (value < 0) *--first = '-';
  write_text(first, (size_t)(end - first));
}`;

const copyInput = '\n  if (!write_all(4, input.bytes, input.filled)) failed("cannot keep a copy of the input");';

const peek = piece(output)`
static struct { size_t next, filled; int ended; unsigned char bytes[1 << 16]; } input;

static void refill(void) {
  flush(); /* A prompt must show before the wait for its answer. */
  ssize_t length;
  do length = read(0, input.bytes, sizeof input.bytes);
  while (length < 0 && may_retry(0, POLLIN));
  if (length < 0) failed("cannot read the input");
  input.ended = length == 0;
  input.next = 0;
  input.filled = (size_t)length;${({ hosted }) => (hosted ? copyInput : '')}
}

/* The next byte, or -1 at the end. */
static inline int peek(void) {
  if (unlikely(input.next == input.filled) && !input.ended) refill();
  return input.ended ? -1 : input.bytes[input.next];
}`;

const readByte = piece(peek)`
static inline Z read_byte(void) {
  int byte = peek();
  input.next += byte >= 0;
  return byte;
}`;

const ended = piece(peek)`
static Z input_ended(void) {
  while (peek() == ' ' || (peek() >= '\t' && peek() <= '\r')) input.next++;
  return peek() < 0;
}`;

const readInt = piece(ended, readByte, stopping, arithmetic.add, arithmetic.mul)`
static Z read_int(const char *position) {
  if (input_ended()) stop(1, position, ${cString(inputFaults.ended)});
  Z sign = (peek() == '-' || peek() == '+') && read_byte() == '-' ? -1 : 1, value = 0;
  if (peek() < '0' || peek() > '9') stop(1, position, ${cString(inputFaults.malformed)});
  while (peek() >= '0' && peek() <= '9') value = add(mul(value, 10), sign * (read_byte() - '0'));
  return value;
}`;

export const channelPieces = { writeByte, writeText, writeInt, readByte, ended, readInt };
