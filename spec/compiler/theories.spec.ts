// Theories of a user's own, through the library.
import * as semimp from '../../compiler';
import { check, parseLaws } from '../../proofs';
import { orThrow } from '../../theories/text/diagnostic';
import { exampleSource } from '../support/examples';

const [counter, fresh] = ['counter.laws', 'fresh.sem'].map((file) => exampleSource(`counter/${file}`).text);
const find = (name: string) => (name === 'Counter' ? counter : undefined);

test('find gives a definition its theory, which an heir in TypeScript has too', () => {
  const heir = semimp.defineLanguage({
    name: 'Heir',
    extends: orThrow(semimp.parseDefinition(fresh, { find })),
    sorts: { AExp: ['', 'Z'] },
    equations: (equation) => equation('AExp', 'second', 'tick >- z. tick'),
  });
  const program = orThrow(semimp.parseProgram(orThrow(heir), 'a := fresh; b := second'));
  expect(Object.fromEntries(orThrow(semimp.run(program)).store)).toEqual({ a: 0n, b: 2n });
});

test('find gives a theory the one that it extends', async () => {
  const suite = orThrow(
    parseLaws('theory More extends Counter\nlaw one: restart ; tick >- z. tick = restart ; tick >- z. tick >- z. 1!', {
      find,
    }),
  );
  const { laws } = orThrow(await check([suite], { runs: 20 }));
  expect(laws.map(({ suite, verdict }) => `${suite}: ${verdict}`)).toEqual([
    'More, Counter by Up: tested',
    'More, Counter by Skipping: refuted',
  ]);
});

test('abs renames no variable of a row that could capture nothing, so it is a homomorphism to the letter', () => {
  const code = orThrow(semimp.parseAction('t2. (ff! ; tt!) -> t. t1. t2!', "Tx'"));
  expect(semimp.showAction(semimp.abs(code))).toBe('t2. ((ff! ; tt!) >- t1. t2. t2! ; t1!) >- t. t1. t2!');
});
