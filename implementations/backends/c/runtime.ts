// The pieces of C that any program may need. Those of an extension theory are beside its other implementations.
import { limitMessages, limits } from '../../../theories/limits';
import { cString, piece, type COptions, type Piece } from './context';

/** A tight loop that straddles a line of the cache can take twice as long. Before version 12, the pragma undoes other flags. */
const tightLoops = `
#if __GNUC__ >= 12 && !defined __clang__ && defined __OPTIMIZE__ && !defined __OPTIMIZE_SIZE__
#pragma GCC optimize("align-loops=32", "unroll-loops")
#endif`;

export const preamble = piece()`
#define _POSIX_C_SOURCE 200809L${({ heap }) => (heap ? '\n#define _DEFAULT_SOURCE\n#define _DARWIN_C_SOURCE' : tightLoops)}
#include <errno.h>
#include <limits.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* Integers, as far as 64 bits go. Truth values are 0 and 1. */
typedef long long Z;

#define unlikely(condition) __builtin_expect(!!(condition), 0)

/* A program is free to test what cannot fail. */
#pragma GCC diagnostic ignored "-Wtautological-compare"`;

export const errorDescriptor = ({ hosted }: COptions): number => (hosted ? 3 : 2);
const failureFormat = ({ hosted }: COptions): string =>
  hosted ? '"%d %s\\n", errno, message' : '"%s: %s\\n", message, strerror(errno)';

const systemCalls = piece(preamble)`
/* Whether a read or a write that failed is to be tried again. If its descriptor does not block, this waits for it. */
static int may_retry(int descriptor, short event) {
  struct pollfd wanted = {descriptor, event, 0};
  if ((errno == EAGAIN) | (errno == EWOULDBLOCK) && poll(&wanted, 1, -1) >= 0) return 1;
  return errno == EINTR;
}

static int write_all(int descriptor, const void *bytes, size_t length) {
  for (size_t done = 0; done < length;) {
    ssize_t more = write(descriptor, (const char *)bytes + done, length - done);
    if (more >= 0) done += (size_t)more;
    else if (!may_retry(descriptor, POLLOUT)) return 0;
  }
  return 1;
}

static void say(const char *text) { write_all(${errorDescriptor}, text, strlen(text)); }

/* Ends the run after a read or a write has failed. A closed pipe ends it quietly, as SIGPIPE does. */
__attribute__((noreturn, cold)) static void failed(const char *message) {
  char line[200];
  if (errno == EPIPE) _exit(128 + SIGPIPE);
  snprintf(line, sizeof line, ${failureFormat});
  say(line);
  _exit(2);
}`;

export const output = piece(systemCalls)`
/* A signal handler reads what is volatile, and the bytes that are filled. */
#define publish(count) (__atomic_signal_fence(__ATOMIC_RELEASE), output.filled = (count))
static struct {
  volatile sig_atomic_t filled, flushing, signal;
  int descriptor, watched, mid_line;
  unsigned char bytes[1 << 16];
} output;

static void die_of_signal(int unused) {
  (void)unused;
  signal(output.signal, SIG_DFL);
  raise(output.signal);
}

static void flush(void) {
  output.flushing = 1;
  if (output.filled > 0) output.mid_line = output.bytes[output.filled - 1] != '\n';
  if (!write_all(output.descriptor, output.bytes, (size_t)output.filled) && !output.signal) failed("cannot write the output");
  output.filled = 0;
  output.flushing = 0;
  if (output.signal) die_of_signal(0);
}

/* The output that is held goes out first. Ctrl-C waits for a slow reader, and the other signals only for a second. */
static void on_signal(int number) {
  int error = errno;
  if (output.signal) return;
  output.signal = number;
  if (number != SIGINT) signal(SIGALRM, die_of_signal), alarm(1);
  if (!output.flushing) flush();
  errno = error;
}

static void open_output(int watched) {
  static const int endings[] = {SIGINT, SIGTERM, SIGHUP};
  output.descriptor = 1;
  output.watched = watched;
  signal(SIGXFSZ, SIG_IGN); /* A file that grows too large is then a failed write. */
  for (int i = 0; i < 3; i++) {
    struct sigaction action;
    if (sigaction(endings[i], NULL, &action) != 0 || action.sa_handler == SIG_IGN) continue;
    action.sa_handler = on_signal;
    action.sa_flags = SA_NODEFER;
    sigaction(endings[i], &action, NULL);
  }
}`;

export const lifeline = piece(preamble)`
#include <pthread.h>

/* Descriptor 5 closes when semimp ends, even if it is killed outright. */
static void *end_with_host(void *unused) {
  char byte;
  if (read(5, &byte, 1) <= 0) _exit(3);
  return unused;
}

static void hold_lifeline(void) {
  pthread_t thread;
  sigset_t all, before;
  sigfillset(&all);
  pthread_sigmask(SIG_BLOCK, &all, &before);
  pthread_create(&thread, NULL, end_with_host, NULL);
  pthread_sigmask(SIG_SETMASK, &before, NULL);
}`;

/** How a hosted run tells an overflow, which the exact tier can get past, from the limits that it cannot. */
export const overflowStatus = 4;

export const stopping = piece(output)`
__attribute__((noreturn, cold)) static void stop(int status, const char *position, const char *message) {
  flush();
  say(position), say(message), say("\n");
  exit(status);
}`;

export const overflow = piece(stopping)`
__attribute__((noreturn, cold)) static void overflow(void) {
  stop(${({ hosted }) => (hosted ? overflowStatus : 3)}, "", "overflow: an integer does not fit in 64 bits; semimp run has no such limit");
}`;

function checked(name: string): Piece {
  return piece(overflow)`
static inline Z ${name}(Z a, Z b) {
  Z result;
  if (unlikely(__builtin_${name}_overflow(a, b, &result))) overflow();
  return result;
}`;
}

export const arithmetic = { add: checked('add'), sub: checked('sub'), mul: checked('mul') };

function unchecked(name: string, sign: string): Piece {
  return piece(preamble)`
/* For a result of which only the low bits are used. */
#define wrapping_${name}(a, b) ((Z)((unsigned long long)(a) ${sign} (unsigned long long)(b)))`;
}

export const wrapping = { add: unchecked('add', '+'), sub: unchecked('sub', '-'), mul: unchecked('mul', '*') };

export const faultReport = piece(stopping)`
struct shown { const char *(*show)(Z); Z word; };

/* The message, which may hold NUL, goes on with some values. */
__attribute__((noreturn, cold)) static void fault(const char *position, const char *message, size_t length, const struct shown *values) {
  flush();
  say(position);
  write_all(${errorDescriptor}, message, length);
  for (size_t i = 0; values != NULL && values[i].show != NULL; i++) say(i > 0 ? " " : ""), say(values[i].show(values[i].word));
  stop(1, "", "");
}`;

export const stepCounter = piece(stopping)`
static inline void step(void) {
  static Z fuel = ${({ steps }) => steps};
  if (unlikely(--fuel < 0)) stop(3, "", "steps");
}`;

export const deepStack = piece(stopping)`
#include <pthread.h>

/* A routine that ends only by a limit is no mistake here. */
#if defined __clang__ || __GNUC__ >= 12
#pragma GCC diagnostic ignored "-Winfinite-recursion"
#endif

static size_t stack_size;${({ heap }) => (heap ? '\nstatic char *stack_end;' : '')}

/* Each routine that can recurse is told how many more calls there is room for. */
static inline void check_room(long room) {
  if (unlikely(room < 0${({ heap }) => (heap ? ' || (char *)__builtin_frame_address(0) < stack_end' : '')})) stop(3, "", ${cString(limitMessages.recursion)});
}

static sigset_t usual_mask;

/* Runs a function on a stack with room for deep recursion, or for as much as the system grants. Signals must
   interrupt that function, so this thread blocks them, and the function restores the usual mask. */
static void on_deep_stack(void *(*function)(void *), size_t frame_size) {
  sigset_t all;
  sigfillset(&all);
  pthread_sigmask(SIG_BLOCK, &all, &usual_mask);
  for (long room = ${limits.recursionDepth}; room > 0; room /= 2) {
    pthread_attr_t attributes;
    pthread_t thread;
    size_t megabytes = 8 + ((size_t)room * frame_size >> 20);
    pthread_attr_init(&attributes);
    if (pthread_attr_setstacksize(&attributes, stack_size = megabytes << 20) != 0) continue;
    if (pthread_create(&thread, &attributes, function, &room) != 0) continue;
    pthread_join(thread, NULL);
    pthread_sigmask(SIG_SETMASK, &usual_mask, NULL);
    return;
  }
  stop(3, "", "there is no memory for a stack");
}`;
