// Seeded bugs in the machines' heap values, and in the native collector.
import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { withExecutable } from '../../cli/native/build';
import { execute } from '../../compiler/execute';
import { programOf, readProgram } from '../../compiler/pipeline';
import type { Program } from '../../compiler/program';
import { targets } from '../../compiler/targets';
import { runJs } from '../../implementations/backends/js/run';
import type { HeapOperation } from '../../implementations/heap-code';
import { runStack } from '../../implementations/stack/machine';
import { longHeapProgram } from '../../proofs/generators/heap-programs';
import type { Claim } from '../../proofs/suite';
import type { Runner } from '../../proofs/testing/observe';
import { bundledDefinition, loadLanguage } from '../../semantics/load';
import { lazy, range } from '../../theories/collections';
import { memoryHost } from '../../theories/model/run';
import { attempt, orThrow } from '../../theories/text/diagnostic';
import { sourceOf } from '../../theories/text/source';
import { misreading, type Slip } from './machines';

function replacing(name: string, wrong: (right: HeapOperation) => Partial<HeapOperation>): Slip {
  return (it) =>
    it.op === 'heap' && it.operation.name === name && { ...it, operation: { ...it.operation, ...wrong(it.operation) } };
}

export const heapMachineBugs: Readonly<Record<string, Runner>> = {
  'stack: a box is never written': misreading(
    runStack,
    replacing('set-box', () => ({ run: () => undefined })),
  ),
  'stack: append does nothing': misreading(
    runStack,
    replacing('append', () => ({ run: () => undefined })),
  ),
  'js: texts are joined back to front': misreading(
    runJs,
    replacing('join-text', ({ js }) => ({ js: (site, a, b) => js(site, b, a) })),
  ),
  'js: every object is the same': misreading(
    runJs,
    replacing('eq-object', () => ({ js: () => 'true' })),
  ),
};

/** Each replaces one piece of the emitted C. */
const nativeSlips: Readonly<Record<string, readonly [right: string, wrong: string]>> = {
  'collector: forgets the globals': ['live += mark_from(heap.roots, heap.roots_size);', ''],
  'collector: forgets the stack': ['depth + mark_from(top, depth)', 'depth'],
  'collector: does not look inside objects': ['if (page->atomic) continue;', 'continue;'],
  'collector: looks only at first words': ['mark_from(grey.start, grey.size)', 'mark_from(grey.start, 8)'],
  'collector: does not see through tags': ['(*word & 0xFFFFFFFFFFFFULL) -', '(*word & 7 ? 0 : *word) -'],
  'collector: keeps stale marks': ['memset(heap.marks, 0, heap.used * (PAGE / GRAIN));', ''],
  'c: a real is printed with all its digits': ['for (int count = 1;; count++)', 'for (int count = 17;; count++)'],
};

const examples = join(__dirname, '..', '..', 'examples', 'lox');

/** It keeps more texts in globals than stray words on the stack could keep alive. */
const manyGlobals = [
  ...range(30).map((i) => `var g${i} = "a";`),
  `fun grow(n) { if (n == 0) return; grow(n - 1); ${range(30)
    .map((i) => `print g${i} = g${i} + "b";`)
    .join(' ')} }`,
  'grow(3);',
].join('\n');

const programs = lazy((): Program[] => {
  const lox = loadLanguage(bundledDefinition('lox'));
  const files = readdirSync(examples).filter((file) => file.endsWith('.lox'));
  return [
    orThrow(readProgram(lox, sourceOf('globals.lox', manyGlobals))),
    ...range(8).map((seed) => orThrow(programOf(longHeapProgram(seed, 25)))),
    ...files.map((file) => orThrow(readProgram(lox, sourceOf(file, readFileSync(join(examples, file), 'utf8'))))),
  ];
});

/** That native code, so changed, prints what the model does: under ASan, and with a collection at every allocation. */
export function nativeAgreement(name: string, change: (c: string) => string): Claim {
  const check: Claim['check'] = async () => {
    process.env.CC = 'cc -O1 -DCOLLECT_ALWAYS -fsanitize=address';
    for (const program of programs()) {
      const host = memoryHost();
      const status = attempt(() => execute(program, 'model', { host }))._tag === 'Right' ? 0 : 1;
      const run = await withExecutable(change(targets.c(program)), (path) => spawnSync(path, { timeout: 20_000 }));
      if (run.status !== status || !run.stdout.equals(host.written())) return { verdict: 'refuted' };
    }
    return { verdict: 'tested' };
  };
  return { name, check };
}

export const nativeBugs: readonly Claim[] = Object.entries(nativeSlips).map(([name, [right, wrong]]) =>
  nativeAgreement(name, (c) => c.replace(right, wrong)),
);
