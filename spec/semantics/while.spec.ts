import { endOnEveryMachine } from '../support/routes';
import { example, memory, program } from '../support/while';

test('a program with quantified invariants runs, and their variables are no cells of its store', () => {
  const maximum = program(example('maximum'));
  expect(endOnEveryMachine(maximum, () => memory({ n: 3, 'a[1]': 4 }))).toBe('a[1] = 4, i = 3, m = 4, n = 3');
  expect(maximum.shown.cells).toEqual(['i', 'm', 'n']);
});
