// A closure is a routine, its arity, and the words that the routine needs.
import { range } from '../../theories/collections';
import { Closures, wrongArity } from '../../theories/extensions/closures';
import { limits } from '../../theories/limits';
import { bind, revised } from '../../theories/terms/build';
import { integers, structureOf, truths } from '../../theories/terms/domain';
import type { Sort } from '../../theories/terms/sort';
import { collector } from '../backends/c/collector';
import { cString, piece } from '../backends/c/context';
import { stackRoom } from '../backends/js/deep-calls';
import { allocating } from '../backends/js/prelude';
import type { HeapOperation } from '../heap-code';
import { implementOnHeap } from '../implementation';
import { enterScope } from './scope';

export interface MachineClosure {
  readonly routine: number;
  readonly arity: number;
  readonly words: readonly bigint[];
}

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
    role: { kind: 'close', arity },
    run: ({ routine }, ...words): MachineClosure => ({ routine, arity, words }),
    js: (site, ...words) => {
      const parts = [`code: ${site.routine}`, `arity: ${arity}`, ...words.map((word, i) => `w${i}: ${word}`)];
      const made = `{ ${parts.join(', ')} }`;
      return length > 0
        ? allocating(site, `(${made})`)
        : site.shared(site.routine, 'closure', (name) => `const ${name} = ${made};`);
    },
    c: ({ need, shared, routine }, ...words) => {
      const parts = [`(void (*)(void))${routine}`, arity, ...words].join(', ');
      need(cClosure);
      if (length > 0) return `${shared(length, 'make_closure', maker)}(${parts})`;
      return `({ static const struct closure lone = {${parts}}; (Z)&lone; })`;
    },
  };
}

export function captured(i: number): HeapOperation {
  return {
    name: `captured ${i}`,
    sort: { source: integers.letter, target: integers.letter },
    role: { kind: 'captured', index: i },
    run: (_, { words }: MachineClosure) => words[i],
    js: (_, closure) => `${closure}.w${i}`,
    c: ({ call }, closure) => `${call(cClosure, 'closure_at', closure)}->words[${i}]`,
  };
}

/** Whether the stack has room for a few more calls that need not take any. */
export const isShallow: HeapOperation = {
  name: 'shallow',
  sort: { source: '', target: truths.letter },
  run: () => 0n,
  js: () => `(room > ${0.8 * stackRoom})`,
  c: () => `(room > ${limits.recursionDepth - 500})`,
};

function ofArity(domain: string, count: number): HeapOperation {
  return {
    name: `arity-is ${count}`,
    sort: { source: domain, target: domain },
    faults: true,
    role: { kind: 'arity-is', count },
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
