import { withSolver } from '../../proofs/solver/solver';
import { product } from '../../theories/collections';
import { domainOf } from '../../theories/terms/domain';
import { quotients, valueOperators } from '../../theories/terms/value-operators';

const samples = { Z: [-7n, -2n, 0n, 3n, 6n, 2n ** 70n], T: [true, false] };

test('the encodings agree with the table of operators', () =>
  withSolver(async (solver) => {
    const cases = [...Object.values(valueOperators), ...Object.values(quotients)].flatMap((operator) =>
      [...product([...operator.source].map((domain) => samples[domain]))]
        .filter(([, divisor]) => !(operator.name in quotients && divisor === 0n))
        .map((data) => ({
          term: operator.smt(...data.map((datum, i) => domainOf(operator.source[i]).solver.write(datum))),
          read: domainOf(operator.target).solver.read,
          expected: String(operator.compute(...data)),
        })),
    );
    const answer = await solver.ask({ commands: '', values: cases.map(({ term }) => term) });
    expect(cases.map(({ read }, i) => String(read(answer.values[i])))).toEqual(cases.map(({ expected }) => expected));
  }));

test('it answers unsat, gives up in time, and refuses a malformed question', () =>
  withSolver(async ({ ask }) => {
    const cubes = '(declare-const x Int)(declare-const y Int)(assert (= (+ (* x x x) (* y y y y y)) 1234567))';
    expect(await ask({ commands: cubes, milliseconds: 100 })).toEqual({ kind: 'unknown' });
    expect(await ask({ commands: cubes, effort: 5000 })).toEqual({ kind: 'unknown' });
    expect(await ask({ commands: '(assert (forall ((x Int)) (< x 0)))' })).toEqual({ kind: 'unsat' });
    await expect(ask({ commands: '(assert missing)(assert false)' })).rejects.toThrow('missing');
    expect(await ask({ commands: '' })).toEqual({ kind: 'sat', values: [] });
  }));
