import fc from 'fast-check';
import { flatten } from '../../../semantics/lucid/flatten';
import { isEntry } from '../../../semantics/lucid/schedule/algorithms';
import { showGraph } from '../../../semantics/lucid/schedule/graph';
import { showListing, showName, showTerm } from '../../../semantics/lucid/schedule/listing';
import { namesIn, phi, qualifier, quiescentIn, tau } from '../../../semantics/lucid/schedule/qualified';
import { last, reachable } from '../../../theories/collections';
import { errorOf } from '../../support/notation';
import { expressions, schedulable, seeded } from './generate';
import { flat, outcome, parsed, planned } from './support';

const example21 = `compute output where
  C = 0 fby C+1; Y = 1 fby Y+2*C+3; N = first input; result = C asa Y gt N end`;
const example41 = `compute output where
  R = E asa F; X = 0 fby X + 1; E = X; Y = 1 fby Y + Z; F = Y gt 25; Z = 2 fby Z + Z; result = R end`;
const once = { from: 0n, count: 1n };
const lines = (text: string) => text.split('\n').map((line) => line.trim());

describe('the examples', () => {
  test('2.2: its graph has three new variables, and each cycle has sum -1', () => {
    const arcs = [...showGraph(flat(example21)).matchAll(/"(\w+)" -> "(\w+)" \[label="(.*)"/g)];
    expect(arcs.map((arc) => arc.slice(1).join(' ')).sort()).toEqual([
      ...['C T1 -1', 'N input 0', 'T1 C 0', 'T2 C 0', 'T2 Y 0', 'T3 N 0', 'T3 Y 0', 'Y T2 -1'],
      ...['result C ∞', 'result T3 ∞'],
    ]);
  });

  test('3.2', () => {
    const { output } = flat('first (X + next X) fby next (next Y + first Z + 3)');
    expect(showTerm(tau(0, output.term, qualifier(new Set())))).toBe('X.0 + X.1 fby Y[2] + Z.0 + 3');
  });

  test('4.1: R is a simple goal, and its value is 4', () => {
    const { goals } = planned(example41);
    expect([...goals].map(([{ name }, loop]) => [name, loop.goals])).toEqual([['R', []]]);
    expect(new Set([...goals.values()][0].names.map(({ variable }) => variable.name))).toEqual(new Set('EFXYZ'));
    expect(outcome('schedule', example41).values).toBe('4');
  });

  test('4.4, whose loop takes E[2]', () => {
    const expected = `procedure R; begin t <- 0;
      X[0] <- 0; E[0] <- X[0]; Y[0] <- 1; F[0] <- Y[0] gt 25;
      if F[0] then begin R.0 <- E[0]; goto L end;
      X[1] <- X[0] + 1; E[1] <- X[1]; Z[0] <- 2; Y[1] <- Y[0] + Z[0]; F[1] <- Y[1] gt 25;
      if F[1] then begin R.0 <- E[1]; goto L end;
      repeat forever begin
        X[2] <- X[1] + 1; E[2] <- X[2]; Z[1] <- Z[0] + Z[0]; Y[2] <- Y[1] + Z[1]; F[2] <- Y[2] gt 25;
        if F[2] then begin R.0 <- E[2]; goto L end;
        t <- t + 1; Z[0] <- Z[1]; X[1] <- X[2]; Y[1] <- Y[2];
      end; L: end;`;
    expect(lines(showListing(planned(example41), once).split('\n\n')[0]).join(' ')).toBe(lines(expected).join(' '));
  });
});

test('quiescence', () => {
  const program = flat(
    'a + b + c + d + e + f where a = 1; b = next a + first x; c = x asa x > 0; d = a fby a; e = next x; f = b + d; end',
  );
  expect([...quiescentIn(program)].map(({ name }) => name).sort()).toEqual(['a', 'b', 'c']);
});

test('Theorem 3.1: φn(E) is E at time n, and τn(E) is E from time n on', () => {
  const shifted = (n: number, text: string) => `(${'next '.repeat(n)}${text})`;
  const run = (output: string) => {
    const streams = 'X = 3 fby 2 * X - index; Y = (index * index) mod 5; index = 0 fby index + 1; input = 7 - index;';
    return outcome('farah', `compute output where ${streams} result = ${output} end`.replaceAll('input', 'I'), {
      take: 3,
      steps: 5000,
    }).values;
  };
  const meaning = (term) =>
    run(
      showTerm(term)
        .replace(/(\w+)\.(\d+)/g, (_, x, i) => `(first ${shifted(+i, x)})`)
        .replace(/(\w+)\[(\d+)\]/g, (_, x, i) => shifted(+i, x)),
    );
  let defined = 0;
  const property = fc.property(expressions, fc.nat(3), (text, n) => {
    const { term } = flatten(parsed(`(${text} + 0) where index = 0; end`)).output;
    const open = text.replaceAll(' fi', '');
    const [qualify, expected] = [qualifier(new Set()), run(shifted(n, open))];
    expect(meaning(tau(n, term, qualify))).toBe(expected);
    expect(meaning(phi(n, term, qualify))).toBe(run(`first ${shifted(n, open)}`));
    if (expected !== '') defined++;
  });
  fc.assert(property, seeded(60));
  expect(defined).toBeGreaterThan(30);
});

function forEachLoop(check) {
  let unrolled = 0;
  const property = fc.property(schedulable('formulas'), (text) => {
    const [loop] = planned(text).goals.values();
    if (loop.sortedLists.length > 2) unrolled++;
    const tests = [...loop.prelude, ...loop.loop].filter((step) => !isEntry(step));
    check(
      loop,
      tests.map(({ value, condition }) => [value, condition]),
    );
  });
  fc.assert(property, seeded(60));
  expect(unrolled).toBeGreaterThan(8);
}

test('Lemma 4.6', () => {
  forEachLoop(({ operandLists, sortedLists }, tested) =>
    sortedLists.forEach((list, r) => {
      const names = list.map(({ name }) => name);
      expect(names.map(showName).sort()).toEqual(operandLists[r].map(({ name }) => showName(name)).sort());
      const moving = names.filter(({ fixed }) => !fixed);
      expect(names.slice(names.length - moving.length).map(showName)).toEqual(moving.map(showName));
      for (const [i, { variable, index }] of moving.entries()) {
        expect(moving.slice(i).some((later) => later.variable === variable && later.index < index)).toBe(false);
      }
      if (names.length > 0) expect(tested[r].map(showName)).toContain(showName(last(names)));
    }),
  );
});

test('Theorem 4.7', () => {
  forEachLoop(({ prelude, loop, sortedLists }, tested) => {
    const entries = [...prelude, ...loop].filter(isEntry);
    const order = entries.map(({ name }) => showName(name));
    entries.forEach(({ term }, i) =>
      expect(order.slice(0, i)).toEqual(expect.arrayContaining(namesIn(term).map(showName))),
    );

    sortedLists.forEach((list, r) => {
      const needed = reachable(tested[r], (name) => list.find((entry) => entry.name === name)?.dependencies ?? []);
      expect(list.every(({ name }) => needed.has(name))).toBe(true);
    });

    const repeated = loop.filter(isEntry);
    for (const name of repeated.flatMap(({ dependencies }) => dependencies).filter(({ fixed }) => !fixed)) {
      const source = repeated.find(
        (entry) => entry.name.variable === name.variable && entry.name.index >= name.index,
      ).name;
      for (let index = name.index; index < source.index; index++) {
        expect(order.slice(0, order.lastIndexOf(showName(source)))).toContain(showName({ ...name, index }));
      }
    }
  });
});

test('the goal graph has an arc to each goal that a loop names', () => {
  const { goals } = planned('a where a = b + c asa index > c; b = index asa index > c; c = 3 asa true; end');
  const arcs = [...goals].map(([{ name }, loop]) => `${name}: ${loop.goals.map((goal) => goal.name).sort()}`);
  expect(arcs.sort()).toEqual(['a: b,c', 'b: c', 'c: ']);
});

test('a program whose unrolling would be too long is refused', () => {
  expect(errorOf(() => planned(`${'index fby '.repeat(400)}0`))).toContain('the unrolled loops have more than');
});
