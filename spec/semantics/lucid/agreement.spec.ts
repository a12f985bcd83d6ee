import fc from 'fast-check';
import { range } from '../../../theories/collections';
import { inputs, programs, schedulable, seeded } from './generate';
import { outcome } from './support';

const take = 4;
const list = (values: string) => (values === '' ? [] : values.split(' '));

/**
 * What the iteration finds in a few steps, each reading must find. Where it finds nothing, it may have stopped short,
 * so a reading may go further, but then all must go the same way. Gives the number of values compared.
 */
function agree(readings, text: string, input: string): number {
  const least = outcome('kleene', text, { input, take, steps: 4000 });
  const found = list(least.values);
  const settled = least.ended?.kind !== 'limit';
  const further = readings.map((reading) => {
    const enough = outcome(reading, text, { input, take: least.ended ? found.length : take, steps: 300_000 });
    expect({ reading, ...enough }).toEqual({ reading, values: least.values, ended: undefined });
    const rest = least.ended
      ? list(outcome(reading, text, { input, take: found.length + 1, steps: 600 }).values)
      : found;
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
  check(['farah', 'demand', 'cramped', 'schedule'], schedulable('subset'), 20);
});

test('they agree on loops nested with latest', () => {
  check(['farah', 'demand', 'cramped'], programs('farah'), 10);
});

test('they agree on functions, nested clauses and frozen values', () => {
  check(['farah', 'demand', 'cramped'], programs('plucid'), 15);
});

test('they agree on which of several inputs gets each word', () => {
  const withInputs = (text: string) => {
    let count = 0;
    return text.replace(/\binput\b|\b2\b/g, () => 'xyz'[count++ % 3]);
  };
  check(
    ['farah', 'demand', 'cramped'],
    programs('plucid').map(withInputs),
    15,
    fc.constant(
      range(60)
        .map((i) => (5 * i) % 7)
        .join(' '),
    ),
  );
});

test.each(['kleene', 'farah', 'demand'] as const)('with several inputs, %s gets past an endless operand', (reading) => {
  const text = '((a asa false) > 0 or b > 0) fby b';
  expect(outcome(reading, text, { input: '1 2', steps: Infinity })).toEqual({ values: 'true 1 2', ended: undefined });
});
