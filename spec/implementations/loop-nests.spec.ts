// Interchange, fills, counting without a branch, tests of equality, base cases and narrow elements, against the model.
import fc from 'fast-check';
import { stackCode } from '../../compiler/pipeline';
import { targets } from '../../compiler/targets';
import { runModel } from '../../theories/model/scott';
import { sourceOf } from '../../theories/text/source';
import { bundled } from '../languages/support';
import { built, expected, input } from '../support/native';
import { readProgram } from '../support/programs';
import { machines, observe } from '../support/routes';

const scale = Number(process.env.SEMIMP_TEST_SCALE ?? 1);

const moss = (text: string) => readProgram(bundled('moss'), sourceOf('p', text));

type Part = fc.Arbitrary<string>;

/** The first choice is by far the likeliest, so that most programs have only one or two odd things in them. */
const mostly = (usual: string | Part, ...odd: string[]): Part =>
  fc.oneof({ weight: 8, arbitrary: typeof usual === 'string' ? fc.constant(usual) : usual }, fc.constantFrom(...odd));
const any = (...choices: string[]): Part => fc.constantFrom(...choices);
const text = (words: TemplateStringsArray, ...parts: Part[]): Part =>
  fc.tuple(...parts).map((chosen) => String.raw(words, ...chosen));

// The ends of each width, and of what a lane can hold.
const edges = [
  ...['255', '256', '-1', '8191', '8192', '-8192', '-8193', '16383', '-16384', '46341', '2147483647', '2147483648'],
  ...[
    '-2147483648',
    '-2147483649',
    '4294967297',
    '9223372036854775807',
    '-9223372036854775808',
    '99999999999999999999',
  ],
];
const edge = any(...edges);
const element = mostly(any('i % 7', 'i * i % 251', 'i % 9 - 4', 'i % 3 % 2'), ...edges, 'i * 40', '8191 - i % 2');

// The input makes n 12. The arrays may be one and the same, or too short.
const arrays = text`let n = read(); let size = 2 * n * n; let a = array(size);
  let b = ${mostly('array(size)', 'a', 'array(n * n - 3)')}; let c = ${mostly('array(size)', 'a', 'b', 'array(n - 2)')};
  for i in 0 .. len(a) { a[i] = ${element}; } for i in 0 .. len(b) { b[i] = ${element}; }
  ${fc.oneof({ weight: 2, arbitrary: any('') }, text`${any('a', 'b', 'c')}[${any('0', '5', '13', '40', '131')}] = ${edge};`)}`;
const contents = 'for i in 0 .. len(c) { write(c[i], " "); } for i in 0 .. len(b) { write(b[i], " "); }';

const row = mostly(
  any('b[k * n + j]', 'b[j + k]', 'b[(n - k) * n + j]'),
  'b[j]',
  'b[k * n + 2 * j]',
  'b[k * n - j + n]',
  'c[k + j]',
);
const factor = mostly(
  any('a[r * n + k]', 'a[k]', 'a[k * n + j]'),
  'w',
  'k',
  'j',
  '3',
  'a[3]',
  's',
  'n',
  '(a[k] % 3)',
  '4294967296',
);
const term = fc.oneof(
  { weight: 3, arbitrary: text`${factor} * ${row}` },
  row,
  text`(${row} - ${factor}) * (${row} + ${factor})`,
  text`${row} * ${row} * ${factor}`,
);
const nests = text`var w = 2; var seen = 0; for r in 0 .. 2 { for j in ${mostly('0', '1', '-1', 'r')} .. ${mostly('n', 'n + 1', 'n + 3', '5')} {
  ${mostly('', 'w = j;', 'w = a[j];', 'w += 1;', 'b[j + n] = j;', 'if j == 3 { continue; }')}
  var s = ${mostly(any('0', 'j'), '9223372036854775000', '-9223372036854775000', 'c[j]')};
  for k in ${mostly('0', '1', 'j', '-1')} .. ${mostly('n', 'n + 1', 'n - 2', 'j', 'w + 9')} {
    ${mostly(any('s', 's', 'c[r * n + j]'), 'c[0]', 'b[j]', 'c[k]', 'a[2 * j]')} ${mostly('+=', '-=', '= 1 -', '= c[j] +')} ${term};
    ${mostly('', 'seen = k;', 'seen += 1;', 'seen = a[k] * 4611686018427387904;', 'c[k] = s;', 'if s > 99 { break; }', 'seen = 5 / a[k];')}
  }
  ${mostly(any('c[r * n + j] += s;', 'write(s, " ");'), 'b[j + 1] = s % 5;', 'b[3 * n + j + 1] = 1;', 'a[5] = j;', 'a[j * j % n] = j;', 'b[10 * n + 11 - j] = 9;')}
  ${mostly('write(s, " ");', 'write(s * 9223372036854775807);', 'if j == 9 { break; }')}
} } print(w, " ", seen);`;

const counts = text`var count = ${mostly('0', '9223372036854775800', '-5')}; var last = 0;
  for p in ${mostly('1', '0', '2')} .. ${mostly('n * n', 'size + 1')} {
    var m = ${any('0', 'p')};
    ${any('if a[p] < 3 {', 'if a[p] == b[p] {', 'if a[p] % 2 { continue; } {', 'if b[p] { continue; } {', 'if a[p] > count {')}
      count ${mostly('+= 1', '-= 2', '+= p', '= 5 - count')}; ${mostly('', 'last = p;', 'm = count;', 'count += 1;', 'last += 3;')}
      ${mostly(any('', 'm = p * p; while m < 150 { b[m] = 1; m += p + 1; }', 'm = p + n; while m < 40 { c[m] += 1; m += 2; }'), 'while m < 9 { a[m] = 0; m += 1; } last += 1;')}
    }
    ${mostly('c[0] += m;', '')}
  } print(count, " ", last);`;

const fills = text`var last = 0; var i = ${mostly('0', '7', '-1')};
  while i ${any('<', '<=', '!=')} ${mostly('n * n', 'size', '70', '60')} {
    ${any('b', 'c')}[${mostly(any('i', 'i + 5'), '2 * i', '200 - i', '4')}] = ${mostly(any('0', '1', '255'), '256', '-1', 'i', 'last')};
    ${mostly('', 'last = i;', 'last += 1;', 'a[i] = 0;', 'last = a[i + 1];')} i += ${mostly('1', '2')};
  } print(i, " ", last);`;

const base = any('0', '0', '2147483640', '9223372036854775795', '-9223372036854775800');
const meetings = fc.tuple(base, any('+', '-')).chain(([from, sign]) => {
  const [start, way] = [any(from), any(sign)];
  return text`var i = ${start}; let end = ${start} ${way} ${mostly('n', 'n + 1', 'n - 12', 'n - 13', 'n + 300')}; var s = 0; var left = 400;
    while ${any('i != end', 'end != i', 'true')} {
      let next = i ${way} ${mostly('1', '2')}; s += ${mostly('next', 'i * i', 'a[i]')}; ${any('', 'if next == end { break; }')}
      ${mostly('', 'c[i] = 3;', 'c[n + i] = 1;')} i = next; left -= 1; if left < 0 { break; }
    } print(i, " ", s);`;
});

const calls = text`var g = 0; fun f(x, y) {
    ${mostly('', 'g = x;', 'g += 1;', 'y = x;')}
    if ${any('x <= y', 'x < 2', 'not (x > 1)', 'x < g')} { ${mostly('', 'g = y;', 'putc(46);')} return ${mostly(any('x', 'y', '1'), 'g', 'x + 1')}; }
    if x < 0 { return 7; } return f(x - 1, y) + f(x - ${any('2', '3')}, ${mostly('y', 'y - 1', 'a[x]', 'getc() % 3')});
  } print(f(n - 3, ${any('0', '2', 'n')}), " ", f(read() + n, 1), " ", g);`;

function agrees(source: string, seed: number, natively: boolean): void {
  const program = moss(source);
  const modelled = observe((setup) => runModel(program.action, setup), {}, input);
  for (const optimised of [true, false]) {
    const code = stackCode(program, optimised);
    for (const route of ['wasm', seed % 2 === 0 ? 'wasm and the machine' : 'wasm and js']) {
      const found = observe((setup) => machines[route](code, setup), {}, input);
      expect({ source, route, optimised, ...found }).toEqual({ source, route, optimised, ...modelled });
    }
  }
  const [limited, metered] = [{ steps: 600 + 40 * (seed % 20) }, stackCode(program, true, true)];
  expect({ source, ...observe((setup) => machines.wasm(metered, setup), limited, input) }).toEqual({
    source,
    ...observe((setup) => runModel(program.action, setup), limited, input),
  });
  if (!natively) return;
  const [wanted, ran] = [
    expected(program.action, new Map(), Infinity),
    built(program.action, { optimised: seed % 4 > 0 })(),
  ];
  // Only a number of many digits can lead to an overflow.
  if (ran.stderr.startsWith('overflow') && /\d{5}/.test(source))
    expect(wanted?.stdout.startsWith(ran.stdout)).toBe(true);
  else expect({ source, ...ran }).toEqual({ source, ...wanted });
}

test.each([
  ['nests', nests, 24, /nest_\d+_sums/],
  ['counts', counts, 16, /wrapping_(add|sub)\(count/],
  ['fills', fills, 12, /(char|int) Element/],
  ['loops that meet their bounds', meetings, 12, /safe = \w+ <=? \w+/],
  ['calls', calls, 8, / \? .* : f_/],
])('generated %s agree with the model', (_, part, runs, mark) => {
  const sources = fc.sample(fc.tuple(arrays, part), { seed: 19 + scale, numRuns: runs * scale });
  const marked = sources.filter((parts, seed) => {
    const source = [...parts, contents].join('\n');
    const isMarked = mark.test(targets.c(moss(source)));
    agrees(source, seed, isMarked && seed % 2 === 0);
    return isMarked;
  });
  expect(marked.length).toBeGreaterThan(sources.length / 8);
});
