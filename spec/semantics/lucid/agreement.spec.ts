import fc from 'fast-check';
import { range } from '../../../theories/collections';
import { inputs, programs, schedulable, seeded } from './generate';
import { dataInputs, dataPrograms } from './generate-data';
import { outcome } from './support';

const take = 4;

/**
 * What the iteration finds in a few steps, each reading must find. Where it finds nothing, it may have stopped short,
 * so a reading may go further, but then all must go the same way. Gives the number of values compared.
 */
function agree(readings, text: string, input: string): number {
  const least = outcome('kleene', text, { input, take, steps: 4000 });
  const found = least.lines;
  const settled = least.ended?.kind !== 'limit';
  const further = readings.map((reading) => {
    const enough = outcome(reading, text, { input, take: least.ended ? found.length : take, steps: 300_000 });
    expect({ reading, ...enough }).toEqual({ ...least, reading, ended: undefined });
    const rest = least.ended ? outcome(reading, text, { input, take: found.length + 1, steps: 600 }).lines : found;
    if (settled) expect({ reading, beyond: rest.slice(found.length) }).toEqual({ reading, beyond: [] });
    return rest.slice(found.length);
  });
  expect(new Set(further.flat()).size).toBeLessThan(2);
  return found.length;
}

function check(readings, texts, runs: number, given = inputs) {
  let compared = 0;
  const property = fc.property(texts, given, (text, input) => void (compared += agree(readings, text, input)));
  fc.assert(property, seeded(runs));
  expect(compared).toBeGreaterThan(1.5 * runs);
}

test("Farah's Theorem 7.2: his interpreter gives a value just if the least solution has it", () => {
  check(['farah'], programs('farah'), 100);
});

test('the readings agree on lookahead and several goals', () => {
  check(['farah', 'demand', 'literal', 'schedule'], schedulable('subset'), 20);
});

test('they agree on loops nested with latest', () => {
  check(['farah', 'demand', 'literal'], programs('farah'), 10);
});

test('they agree on functions, nested clauses and frozen values', () => {
  check(['farah', 'demand', 'literal', 'words', 'soonest'], programs('plucid'), 15);
});

test('they agree on which of several inputs gets each word', () => {
  const withInputs = (text: string) => {
    let count = 0;
    return text.replace(/\binput\b|\b2\b/g, () => 'xyz'[count++ % 3]);
  };
  check(
    ['farah', 'demand', 'literal'],
    programs('plucid').map(withInputs),
    15,
    fc.constant(
      range(60)
        .map((i) => (5 * i) % 7)
        .join(' '),
    ),
  );
});

test('they agree on reals, lists, strings and words, with several inputs', () => {
  check(['farah', 'demand', 'literal', 'soonest'], dataPrograms, 40, dataInputs);
});

test('a schedule gives way when the input has other data', () => {
  check(
    ['usual'],
    schedulable('subset'),
    15,
    inputs.map((text) => text.replace(/3/g, '2.5')),
  );
});

test.each(['kleene', 'farah', 'demand'] as const)('with several inputs, %s gets past an endless operand', (reading) => {
  const text = '((a asa false) > 0 or b > 0) fby b';
  expect(outcome(reading, text, { input: '1 2', steps: Infinity })).toMatchObject({
    values: 'true 1 2',
    ended: undefined,
  });
});

test.each([
  ['p attime 100 where p = true fby (p or (true asa false)); end', 'true'],
  ['p attime 100 where p = false fby ((true asa false) and p); end', 'false'],
  ['p attime 60 where p = true fby ((true asa false) or (true asa false) or p); end', 'true'],
  ['f(60) where f(n) = n le 0 or f(n - 1) or (true asa false); end', 'true'],
  ['q or (q or (N attime 500) eq 500) where q = next q or next q; N = 0 fby N + 1; end', 'true'],
])('an endless operand at each level does not make demand exponential: %s', (text, values) => {
  expect(outcome('demand', text, { take: 1, steps: 2e7 })).toMatchObject({ values, ended: undefined });
});
