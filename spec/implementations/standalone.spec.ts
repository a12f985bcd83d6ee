import fc from 'fast-check';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import wabt from 'wabt';
import { targets } from '../../compiler/targets';
import { ActionGenerator, closed } from '../../proofs/generators/actions';
import { chosen } from '../../proofs/generators/choices';
import { semanticSignature } from '../../theories/bundled';
import { scratch, spawn } from '../support/cli';
import { action } from '../support/notation';
import { programOf } from '../support/programs';

const factorial =
  '1! >- update(f) ; fix a. contents(n) >- z. (z > 0)! >- tt? contents(f) >- z1. (z1 * z)! >- update(f) ; (pr z)! >- update(n) ; a / ff? skip';
const program = (text: string) => programOf(action(text), { store: true, arrays: true });
const hostile = String.raw`"\") (; ;; */ \u2028 ${'`'} \\ é"`;

describe('WebAssembly', () => {
  test('the binary is what wabt makes of the text', async () => {
    const { parseWat } = await wabt();
    const generated = chosen(500, (choices) => {
      const generator = new ActionGenerator(choices, semanticSignature);
      return programOf(generator.action(generator.sort(3), closed, 6));
    });
    for (const each of [program(`1! >- update(${hostile})`), ...fc.sample(generated, { seed: 5, numRuns: 60 })]) {
      const module = parseWat('program.wat', targets.wat(each, false));
      module.validate();
      expect(Buffer.from(targets.wasm(each, false)).toString('hex')).toBe(
        Buffer.from(module.toBinary({}).buffer).toString('hex'),
      );
    }
  });

  test('a module runs through its documented interface, and says when it cannot finish', () => {
    const run = (n: bigint) => {
      const written: bigint[] = [];
      const module = new WebAssembly.Module(
        targets.wasm(
          program(`(${factorial}) ; (-5! ; contents(f)) >- store(p) ; -5! >- fetch(p) >- z. z! >- writeint ; z! ; tt!`),
        ),
      );
      const { exports } = new WebAssembly.Instance(module, {
        semimp: { writeint: (high: number, low: number) => written.push((BigInt(high) << 32n) + BigInt(low >>> 0)) },
      });
      const words = new BigInt64Array((exports.memory as WebAssembly.Memory).buffer);
      const at = (name: string) => (exports[name] as WebAssembly.Global).value / 8;
      words[at('cell n')] = n;
      const status = (exports.run as () => number)();
      return status === 0
        ? [...written, words[at('cell f')], ...words.slice(at('values'), at('values') + 2)].join(' ')
        : status;
    };
    expect([run(5n), run(25n)]).toEqual(['120 120 120 1', 1]);
  });
});

describe('JavaScript', () => {
  const node = (text: string, name: string, args: string[] = [], input = '') =>
    spawn(process.execPath, [name, ...args], { cwd: scratch({ [name]: targets.js(program(text)) }), input });

  test.each(['out.js', 'out.cjs', 'out.mjs'])('%s runs without this package', (name) => {
    expect(
      node(`(${factorial}) ; (readint ; 2!) >- store(p) ; writetext("done") ; tt!`, name, ['n=25', 'p[-1]=4'], '7'),
    ).toEqual({
      status: 0,
      stdout: 'done\ntrue\nf = 15511210043330985984000000\nn = 0\np[-1] = 4\np[7] = 2\n',
      stderr: '',
    });
  });

  test('a fault has its position and status 1, and texts stay data', () => {
    expect(node(`writetext(${hostile}) ;\n  (1! ; contents(${hostile})) >- div`, 'out.js')).toEqual({
      status: 1,
      stdout: '") (; ;; */ \u2028 ` \\ é',
      stderr: expect.stringMatching(/^action:2:\d+: division by zero\n$/),
    });
  });

  test('it can be required as a module', () => {
    const file = join(scratch({ 'out.js': targets.js(program(factorial)) }), 'out.js');
    expect(String(createRequire(file)(file).run({ n: 5 }).store.get('f'))).toBe('120');
  });
});
