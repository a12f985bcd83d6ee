// The sums of interchanged loops, in C's vectors. A column takes a word, of which only the low half is a lane that counts.
import { range } from '../../../theories/collections';
import type { Formula } from '../formulas';
import { moderate } from '../magnitudes';
import type { Location } from '../statement';
import { growthOf, mostColumns, together, type Leaf, type Sums, type Taking, type LaneTerm } from '../sums';
import { arrayPieces } from './arrays';
import { piece, type Piece } from './context';
import { tight } from './expressions';
import { expressionOf, testing, testOfRange, testsOf, type CScope } from './formulas';

const vectors = piece(arrayPieces.structure)`
typedef unsigned long long words __attribute__((vector_size(${8 * together})));
typedef unsigned lanes __attribute__((vector_size(${8 * together})));
static words sums[${mostColumns / together}];
#define sum_at(column) ((int)sums[(column) / ${together}][(column) % ${together}])
#define adjacent(row) ((words){${range(together)
  .map((i) => `(row)[${i}]`)
  .join(', ')}})
#define repeated(value) ((words){0} + (unsigned long long)(value))

#if defined __x86_64__ && defined __GLIBC__ && __GNUC__ >= 8
#define WIDEST_VECTORS __attribute__((target_clones("avx2", "default")))
#else
#define WIDEST_VECTORS
#endif`;

const signs = { add: '+', sub: '-', mul: '*' };

function spelled(term: LaneTerm, round: number): string {
  if (typeof term === 'number') return `(lanes)x${term}_${round}`;
  return `(${term.operands.map((operand) => spelled(operand, round)).join(` ${signs[term.operator]} `)})`;
}

function summation(name: string, { term, leaves }: Sums): Piece {
  const { weight, degree } = growthOf(term);
  const parameters = leaves.map(({ kind }, i) => (kind === 'value' ? `Z x${i}` : `const Element *x${i}, Z step${i}`));
  const valueOf = ({ kind }: Leaf, i: number, round: number): string => {
    const place = `(k + ${round}) * step${i}`;
    return kind === 'row' ? `adjacent(x${i} + ${place} + j)` : `repeated(x${i}${kind === 'value' ? '' : `[${place}]`})`;
  };
  const read = (rows: boolean, indent: string): string =>
    range(together)
      .flatMap((round) =>
        leaves.flatMap((leaf, i) =>
          (leaf.kind === 'row') === rows
            ? `${indent}const words x${i}_${round} = ${valueOf(leaf, i, round)}; seen |= x${i}_${round} + limit;\n`
            : [],
        ),
      )
      .join('');
  return piece(vectors)`
/* Adds up some rounds of a loop for many columns. Gives whether all that it read was small enough for the sums to be right. */
WIDEST_VECTORS static int ${name}(Z rounds, Z columns, ${parameters.join(', ')}) {
  const unsigned long long limit = 1ULL << (__builtin_clzll(${weight} * rounds) - 33) / ${degree};
  words seen = {0};
  memset(sums, 0, columns * sizeof(Z));
  for (Z k = 0; k < rounds; k += ${together}) {
${read(false, '    ')}    for (Z j = 0; j < columns; j += ${together}) {
${read(true, '      ')}      sums[(size_t)j / ${together}] = (words)((lanes)sums[(size_t)j / ${together}] + ${range(
    together,
  )
    .map((round) => spelled(term, round))
    .join(' + ')});
    }
  }
  return (${range(together)
    .map((i) => `seen[${i}]`)
    .join(' | ')}) < 2 * limit;
}`;
}

/** What goes before the outer loop. */
export function summing(sums: Sums, counter: Location, address: number, scope: CScope): string[] {
  const text = (formula: Formula): string => tight(expressionOf(formula, scope));
  const [rounds, columns, first] = [sums.kept.rounds, sums.kept.columns, sums.kept.first].map(text);
  const leaves = sums.leaves.map((leaf) =>
    leaf.kind === 'value'
      ? text(leaf.value)
      : `${scope.array(leaf.array)}.origin + ${text(leaf.index)}, ${text(leaf.step)}`,
  );
  const name = `nest_${address}_sums`;
  return [
    "/* The inner loop's sums come from reading along the rows. */",
    ...testing('safe', sums.conditions, scope),
    `${first} = ${text(counter)};`,
    `${rounds} = safe ? ${text(sums.rounds)} & -${together} : 0;`,
    `${columns} = safe ? ${text(sums.columns)} & -${together} : 0;`,
    `if (${columns} > ${mostColumns}) ${columns} = ${mostColumns};`,
    `if (safe && !${scope.call(summation(name, sums), name, rounds, columns, ...leaves)}) ${columns} = 0;`,
  ];
}

/** What goes before the inner loop. */
export function taking({ conditions, column, total, rounds }: Taking, counter: Location, scope: CScope): string {
  const text = (formula: Formula): string => expressionOf(formula, scope).text;
  const place = 'array' in total ? `${scope.array(total.array)}.origin[${text(total.index)}]` : text(total);
  const tests = [...testsOf(conditions, scope), testOfRange(place, moderate, scope)];
  return `if (${tests.join(' && ')}) ${place} += sum_at(${text(column)}), ${text(counter)} += ${text(rounds)};`;
}
