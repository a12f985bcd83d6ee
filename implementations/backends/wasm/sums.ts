// The sums of interchanged loops, in WebAssembly's vectors. They are kept where frames go, which is free until the code stops.
import { range } from '../../../theories/collections';
import type { Element, Formula } from '../formulas';
import { moderate } from '../magnitudes';
import type { Location } from '../statement';
import { growthOf, mostColumns, together, type Leaf, type Sums, type Taking, type LaneTerm } from '../sums';
import { elementRanges } from '../widths';
import { accesses, addressOf, scaled } from './elements';
import { failuresOf, isPlain, valueOf, type WasmScope } from './formulas';
import { i32, i64, outside, type WasmType } from './text';

/** Whether the formulas are plain, and the rows fit in lanes. */
export function canSum({ conditions, leaves }: Sums, width: (array: number) => number): boolean {
  const fits = (leaf: Leaf): boolean => (leaf.kind === 'value' ? isPlain(leaf.value) : width(leaf.array) < 8);
  return conditions.every(({ formula }) => isPlain(formula)) && leaves.every(fits);
}

const get = (local: string): string => `(local.get ${local})`;

function spelled(term: LaneTerm, leaf: (i: number) => string): string {
  if (typeof term === 'number') return leaf(term);
  return `(i32x4.${term.operator} ${term.operands.map((operand) => spelled(operand, leaf)).join(' ')})`;
}

class Summation {
  constructor(
    private readonly sums: Sums,
    private readonly scope: WasmScope,
  ) {}

  emit(counter: Location): void {
    const { sums, scope } = this;
    const { rounds, columns, first } = sums.kept;
    const whole = (count: string): string => `(i64.and ${count} ${i64(-together)})`;
    scope.set(columns, i64(0));
    scope.emit('block $summed');
    for (const failure of failuresOf(sums.conditions, scope)) scope.emit(`(br_if $summed ${failure})`);
    scope.set(first, scope.get(counter));
    scope.set(rounds, whole(this.code(sums.rounds)));
    const wanted = scope.hold(this.code(sums.columns));
    scope.set(columns, whole(`(select ${wanted} ${i64(mostColumns)} (i64.lt_s ${wanted} ${i64(mostColumns)}))`));

    const { weight, degree } = growthOf(sums.term);
    const spareBits = `(i64.sub (i64.clz (i64.mul ${scope.get(rounds)} ${i64(weight)})) ${i64(33)})`;
    const limit = this.assign('$limit', 'i64', `(i64.shl ${i64(1)} (i64.div_u ${spareBits} ${i64(degree)}))`);
    this.assign('$limits', 'v128', `(i32x4.splat (i32.wrap_i64 ${limit}))`);
    this.assign('$seen', 'v128', `(i32x4.splat ${i32(0)})`);
    this.assign('$seen_alone', 'i64', i64(0));
    this.assign('$end', 'i32', scaled(scope.get(columns), 4));
    scope.emit(`(memory.fill ${i32(scope.layout.frames)} ${i32(0)} ${get('$end')})`);
    this.rounds();
    const lanes = `(v128.any_true (v128.and ${get('$seen')} (i32x4.splat (i32.wrap_i64 (i64.mul ${limit} ${i64(-2)})))))`;
    scope.emit(`(i32.or ${lanes} (i64.ge_u ${get('$seen_alone')} (i64.mul ${limit} ${i64(2)})))`, 'if');
    scope.set(columns, i64(0));
    scope.emit('end', 'end');
  }

  private code(formula: Formula): string {
    return valueOf(formula, this.scope).code;
  }

  private assign(local: string, type: WasmType, value: string): string {
    this.scope.declare(local, type);
    this.scope.emit(`(local.set ${local} ${value})`);
    return get(local);
  }

  private rounds(): void {
    const { sums, scope } = this;
    const round = this.assign('$round', 'i64', i64(0));
    scope.emit('loop $each_round');
    for (const next of range(together))
      sums.leaves.forEach((leaf, i) => this.prepare(leaf, `$x${i}_${next}`, `(i64.add ${round} ${i64(next)})`));
    const place = this.assign('$place', 'i32', i32(0));
    scope.emit('loop $each_column');
    const sum = this.assign('$sum', 'v128', `(v128.load offset=${scope.layout.frames} ${place})`);
    for (const next of range(together)) {
      const leaves = sums.leaves.map((leaf, i) =>
        leaf.kind === 'row' ? this.row(leaf.array, i, next) : get(`$x${i}_${next}`),
      );
      this.assign('$sum', 'v128', `(i32x4.add ${sum} ${spelled(sums.term, (i) => leaves[i])})`);
    }
    scope.emit(`(v128.store offset=${scope.layout.frames} ${place} ${sum})`);
    this.assign('$place', 'i32', `(i32.add ${place} ${i32(4 * together)})`);
    scope.emit(`(br_if $each_column (i32.ne ${place} ${get('$end')}))`, 'end');
    this.assign('$round', 'i64', `(i64.add ${round} ${i64(together)})`);
    scope.emit(`(br_if $each_round (i64.ne ${round} ${scope.get(sums.kept.rounds)}))`, 'end');
  }

  /** For one round: the address of a row, or any other leaf in every lane. */
  private prepare(leaf: Leaf, local: string, round: string): void {
    const { scope } = this;
    if (leaf.kind === 'value') return this.repeat(local, this.code(leaf.value));
    const address = addressOf(
      scope,
      leaf.array,
      `(i64.add ${this.code(leaf.index)} (i64.mul ${round} ${this.code(leaf.step)}))`,
    );
    if (leaf.kind === 'row') this.assign(`${local}_at`, 'i32', address);
    else this.repeat(local, `(${accesses[scope.width(leaf.array)].load} ${address})`);
  }

  private repeat(local: string, value: string): void {
    const held = this.scope.hold(value);
    this.assign('$seen_alone', 'i64', `(i64.or ${get('$seen_alone')} (i64.add ${held} ${get('$limit')}))`);
    this.assign(local, 'v128', `(i32x4.splat (i32.wrap_i64 ${held}))`);
  }

  private row(array: number, leaf: number, round: number): string {
    const [start, place] = [get(`$x${leaf}_${round}_at`), get('$place')];
    const bytes = `(v128.load32_zero (i32.add ${start} (i32.shr_u ${place} ${i32(2)})))`;
    const elements =
      this.scope.width(array) === 4
        ? `(v128.load (i32.add ${start} ${place}))`
        : `(i32x4.extend_low_i16x8_u (i16x8.extend_low_i8x16_u ${bytes}))`;
    const lanes = this.assign(`$x${leaf}`, 'v128', elements);
    this.assign('$seen', 'v128', `(v128.or ${get('$seen')} (i32x4.add ${lanes} ${get('$limits')}))`);
    return lanes;
  }
}

/** What goes before the outer loop. */
export function emitSums(sums: Sums, counter: Location, scope: WasmScope): void {
  new Summation(sums, scope).emit(counter);
}

function addToElement({ array, index }: Element, sum: string, scope: WasmScope): void {
  const [width, address] = [scope.width(array), addressOf(scope, array, valueOf(index, scope).code)];
  const old = `(${accesses[width].load} ${address})`;
  scope.emit(`(br_if $taken ${outside(old, moderate)})`);
  const total = scope.hold(`(i64.add ${old} ${sum})`);
  if (width < 8) scope.emit(`(br_if $taken ${outside(total, elementRanges[width])})`);
  scope.emit(`(${accesses[width].store} ${address} ${total})`);
}

/** What goes before the inner loop. */
export function emitTaking({ conditions, column, total, rounds }: Taking, counter: Location, scope: WasmScope): void {
  const sum = `(i64.load32_s offset=${scope.layout.frames} ${scaled(valueOf(column, scope).code, 4)})`;
  scope.emit('block $taken', ...[...failuresOf(conditions, scope)].map((failure) => `(br_if $taken ${failure})`));
  if ('array' in total) addToElement(total, sum, scope);
  else {
    scope.emit(`(br_if $taken ${outside(scope.get(total), moderate)})`);
    scope.set(total, `(i64.add ${scope.get(total)} ${sum})`);
  }
  scope.set(counter, `(i64.add ${scope.get(counter)} ${scope.get(rounds)})`);
  scope.emit('end');
}
