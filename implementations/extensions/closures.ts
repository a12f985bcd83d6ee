// A closure is a routine, its arity, and the words that the routine needs.
import { range } from '../../theories/collections';
import { Closures, wrongArity } from '../../theories/extensions/closures';
import { bind, revised } from '../../theories/terms/build';
import { integers, structureOf } from '../../theories/terms/domain';
import type { Sort } from '../../theories/terms/sort';
import { collector } from '../backends/c/collector';
import { cString, piece } from '../backends/c/context';
import { growth } from '../backends/js/prelude';
import type { HeapOperation } from '../heap-code';
import { implementOnHeap } from '../implementation';
import { enterScope } from './scope';

export interface MachineClosure {
  readonly routine: number;
  readonly arity: number;
  readonly words: readonly bigint[];
}

/** All have one shape, so that the engine finds their parts at once. */
const jsClosure = piece(growth)`
class Closure {
  constructor(code, arity, a, b, c, rest) {
    grow(1);
    this.code = code; this.arity = arity; this.a = a; this.b = b; this.c = c; this.rest = rest;
  }
}`;

const jsParts = ['a', 'b', 'c'];

export const cClosure = piece(collector)`
struct closure { void (*code)(void); Z arity, words[]; };

static inline struct closure *closure_at(Z word) { return (struct closure *)word; }`;

const cArity = piece(cClosure)`
static inline Z of_arity(Z closure, Z count, const char *position) {
  if (unlikely(closure_at(closure)->arity != count)) stop(1, position, ${cString(wrongArity)});
  return closure;
}`;

export function closing(sort: Sort, arity: number): HeapOperation {
  const { length } = sort.source;
  const maker = (name: string): string =>
    [
      `static inline Z ${name}(${['void (*code)(void)', 'Z arity', ...range(length).map((i) => `Z w${i}`)].join(', ')}) {`,
      `  struct closure *made = allocate(sizeof *made + ${length} * sizeof(Z), 0);`,
      `  ${['made->code = code', 'made->arity = arity', ...range(length).map((i) => `made->words[${i}] = w${i}`)].join(', ')};`,
      '  return (Z)made;\n}',
    ].join('\n');
  return {
    name: `close ${length}`,
    sort,
    run: ({ routine }, ...words): MachineClosure => ({ routine, arity, words }),
    js: ({ call, routine }, ...words) => {
      const rest = words.slice(jsParts.length);
      return call(
        jsClosure,
        'new Closure',
        routine,
        String(arity),
        ...words.slice(0, jsParts.length),
        ...(rest.length === 0 ? [] : [`[${rest.join(', ')}]`]),
      );
    },
    c: ({ need, shared, routine }, ...words) => {
      need(cClosure);
      return `${shared(length, 'make_closure', maker)}(${[`(void (*)(void))${routine}`, arity, ...words].join(', ')})`;
    },
  };
}

export function captured(i: number): HeapOperation {
  return {
    name: `captured ${i}`,
    sort: { source: integers.letter, target: integers.letter },
    run: (_, { words }: MachineClosure) => words[i],
    js: (_, closure) => `${closure}.${jsParts[i] ?? `rest[${i - jsParts.length}]`}`,
    c: ({ call }, closure) => `${call(cClosure, 'closure_at', closure)}->words[${i}]`,
  };
}

function ofArity(domain: string, count: number): HeapOperation {
  return {
    name: `arity-is ${count}`,
    sort: { source: domain, target: domain },
    faults: true,
    run: ({ runtime, address }, closure: MachineClosure) =>
      closure.arity === count ? closure : runtime.fault(wrongArity, address),
    js: ({ position }, closure) =>
      `(${closure}.arity === ${count} ? ${closure} : fault(${JSON.stringify(wrongArity)}, ${position()}))`,
    c: ({ call, position }, closure) => call(cArity, 'of_arity', closure, String(count), position()),
  };
}

export const closureCode = implementOnHeap(Closures, {
  close: {
    flatten: (action, { draft }, drafting) => {
      const [[body], { source, at }] = [action.operands, action];
      const routine = drafting.closure(body);
      draft.code.push({
        op: 'heap',
        operation: closing(action, body.source.length - source.length),
        routine: routine.index,
        at,
      });
      return enterScope(body, drafting.begin(routine, at), drafting);
    },
    binder: {
      law: 'a closure keeps the values that it needs',
      inward: (x, action) =>
        revised(action, {
          operands: [bind(x, action.operands[0])],
          annotation: { source: x.domain + action.source, target: action.target },
        }),
    },
  },
  enact: {
    emit: ({ source, target, at }, position, drafting) => {
      if (structureOf(source[0], 'closure')?.variadic)
        position.draft.code.push({ op: 'heap', operation: ofArity(source[0], source.length - 1), at });
      drafting.enact({ source, target }, position, at);
    },
  },
  arity: {
    js: (_, closure) => `${closure}.arity`,
    c: ({ call }, closure) => `${call(cClosure, 'closure_at', closure)}->arity`,
  },
});
