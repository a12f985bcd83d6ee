import fc from 'fast-check';
import { nameOf, outputExpression, usesOf } from '../../../proofs/trace/expressions';
import { reportOf } from '../../../proofs/trace/report';
import { showTrace } from '../../../proofs/trace/show';
import { trace } from '../../../proofs/trace/trace';
import { range } from '../../../theories/collections';
import { runModel } from '../../../theories/model/scott';
import { action } from '../../support/notation';
import { example, generatedPrograms, memory, program } from '../../support/while';

const report = (text: string, start = {}, language?: string) =>
  reportOf(trace(program(text, language).resolved, memory(start)));

describe.each([false, true])('generated programs, with arrays: %s', (arrays) => {
  const forEachRun = (check: (text: string, start: Record<string, number>) => void) =>
    fc.assert(
      fc.property(generatedPrograms(arrays), ({ text, starts }) => check(text, starts[0])),
      { seed: 1989, numRuns: 80 },
    );

  test('Theorem 1: a run ends in a state', () =>
    forEachRun((text, start) => {
      const { assignments, cells, elements } = trace(program(text).resolved, memory(start));
      const [defined, latest] = [new Set<string>(), new Map<string, number>()];
      for (const assignment of assignments) {
        // Causal and closed: it uses only initial values and what is defined already. And it is the successor.
        for (const used of usesOf(assignment)) expect(used.version === 0 || defined.has(nameOf(used))).toBe(true);
        expect(assignment.version).toBe((latest.get(assignment.place) ?? 0) + 1);
        defined.add(nameOf(assignment));
        latest.set(assignment.place, assignment.version);
      }
      // The value function is injective, and no successor of one of its variables is defined.
      const final = [...cells, ...elements()];
      expect(new Set(final.map(nameOf)).size).toBe(final.length);
      expect(final.map(({ place }) => place)).toEqual(expect.arrayContaining([...latest.keys()]));
      for (const { place, version } of final) expect(version).toBe(latest.get(place) ?? 0);
    }));

  test('an output expression, run on the initial store, gives the final value', () =>
    forEachRun((text, start) => {
      const { resolved } = program(text);
      const { cells, failure } = trace(resolved, memory(start));
      for (const cell of failure ? [] : cells) {
        const { expression, where } = outputExpression(cell);
        const lines = [...where.map((part) => `${part.name} := ${part.expression}`), `result := ${expression}`];
        const again = program(
          lines
            .join(';')
            .replace(/(?:(\w+)(?:\[(-?\d+)\])?)?@(\d+)/g, (name) => `v${Buffer.from(name).toString('hex')}`),
        );
        const expected = runModel(resolved, memory(start)).store.get(cell.place);
        expect(String(runModel(again.action, memory(start)).store.get('result'))).toBe(String(expected));
      }
    }));
});

describe('work and span', () => {
  const measures = (text: string, start = {}) => {
    const { work, span } = report(text, start);
    return [work, span];
  };
  const named = (name: string, n: number, array: string) =>
    report(example(name), { n }).names.find((each) => each.name === array);

  test.each([1, 4, 7])('for size %d', (n) => {
    const each = (line: (i: number) => string) => range(n).map(line).join(';');
    expect(measures(each((i) => `c[${i}] := a[${i}] + b[${i}]`))).toEqual([n, 1]);
    expect(measures(each((i) => `s := s + a[${i}]`))).toEqual([n, n]);
    const product = each((i) =>
      each((j) => each((k) => `c[${i * n + j}] := c[${i * n + j}] + a[${i * n + k}] * b[${k * n + j}]`)),
    );
    expect(measures(product)).toEqual([n ** 3, n]);

    // In a loop, the counters add assignments of their own.
    expect(named('vector-add', n, 'c')).toMatchObject({ work: n, span: 1 });
    expect(named('sum', n, 's')).toMatchObject({ work: n, span: n });
    expect(named('matrix-product', n, 'c')).toMatchObject({ work: n ** 3, span: n });
    expect(measures(example('vector-add'), { n })).toEqual([2 * n, n]);
    expect(measures(example('matrix-product'), { n })).toEqual([2 * n ** 3 + 2 * n ** 2 + 2 * n, n + 1]);
  });
});

test('an assignment has its value, its position and what it uses', () => {
  expect(report('a[i] := 2;\n  x := a[j] * y + y', { y: 5 }).assignments[1]).toEqual({
    variable: 'x@1',
    place: 'x',
    value: '15',
    expression: 'a[0]@1 * y + y',
    uses: ['a[0]@1', 'y'],
    step: 2,
    line: 2,
    column: 3,
  });
});

test('sharing keeps expressions linear', () => {
  const doubled = report('while i < 200 do x, i := x + x, i + 1');
  expect(doubled.outputs).toEqual([]);
  const run = trace(program('while i < 200 do x, i := x + x, i + 1').resolved);
  const [{ expression, where }] = reportOf(run, { cells: ['x'] }).outputs;
  expect([expression, where.length, where[0]]).toEqual(['x@199 + x@199', 199, { name: 'x@1', expression: 'x + x' }]);

  const bound = reportOf(trace(action(`contents(x) ${'>- (z. (z + z)!) '.repeat(100)}>- update(y)`)));
  expect(bound.assignments[0].uses).toEqual(['x']);
  expect(bound.assignments[0].expression).toMatch(/^@99 \+ @99 where @1 = x \+ x, @2 = @1 \+ @1,/);
});

test('a long chain needs no native stack, and prints as a summary', () => {
  const long = reportOf(trace(program('while i < 30000 do i := i + 1').resolved), { first: 2, cells: ['i'] });
  expect(long.outputs[0].expression).toBe(`i${' + 1'.repeat(30000)}`);
  expect(showTrace(long)).toMatch(/and 29998 more[^]*steps 1 to 30000 {2}width 1[^]*work 30000, span 30000/);
});
