// Choices become cases, and loops become WLoops. A cell that one assigns is among its values, so that loops circulate
// it; unless something inside looks at the store, and then the cell is saved on the way in and on each way out.
import { last } from '../../theories/collections';
import { unit } from '../../theories/kid/primitives';
import {
  binding,
  block,
  isCase,
  nextSerial,
  type Atom,
  type Block,
  type KidVariable,
  type Statement,
} from '../../theories/kid/term';
import type { Action } from '../../theories/terms/action';
import { integers, truths } from '../../theories/terms/domain';
import type { Span } from '../../theories/text/source';
import type { Builder } from './builder';
import { Region } from './region';
import type { Summary } from './summary';
import { domainOfAtom } from './unit';

/** What the code inside a case or a loop does to cells. */
export type CellUse = Pick<Summary, 'used' | 'assigned' | 'exits' | 'opaque'>;

const inStore = ({ exits, opaque }: CellUse): boolean => exits || opaque;

/** Builds the code of a block, and gives its values. */
type Arm = () => Atom[];

/** Readies the store for a case or a loop, and gives the cells that are to be values. */
function prepare(builder: Builder, use: CellUse, at: Span | undefined): string[] {
  if (!use.opaque) for (const cell of use.used) builder.read(cell, at);
  if (inStore(use)) builder.save();
  return inStore(use) ? [] : [...use.assigned];
}

/** Builds a block inside the current one. Its results are the values of `cells`, of `build`, and for the next round. */
function buildBlock(builder: Builder, region: Region, use: CellUse, cells: string[], build: Arm): Block {
  const outer = builder.region;
  builder.region = region;
  const values = build();
  if (inStore(use)) builder.save();
  const results = [...cells.map((cell) => builder.read(cell, undefined)), ...values, ...(region.next ?? [])];
  builder.region = outer;
  return region.close(results);
}

function inherit(region: Region, outer: Region, cells: Iterable<string>): Region {
  for (const cell of cells) {
    const value = outer.values.get(cell);
    if (value !== undefined) region.values.set(cell, value);
  }
  return region;
}

/** Adds a case or a loop, after which the cells have the given values. */
function finish(builder: Builder, statement: Statement, use: CellUse, cells: string[], values: Atom[]): void {
  const { region } = builder;
  region.add(statement);
  region.endSegment(statement.targets);
  if (use.opaque) builder.forget();
  for (const cell of use.assigned) region.values.delete(cell);
  // Even a cell that is back at its old value counts as assigned: it may have held another meanwhile.
  cells.forEach((cell, i) => builder.assign(cell, values[i], statement.at));
}

export function buildCase(builder: Builder, test: Atom, arms: readonly Arm[], use: CellUse, at?: Span): Atom[] {
  const cells = prepare(builder, use, at);
  const outer = builder.region;
  const [first, second] = arms.map((arm) => {
    const region = inherit(new Region(outer.depth + 1, outer.next), outer, use.used);
    return buildBlock(builder, region, use, cells, arm);
  });
  const given = first.results.length - (outer.next?.length ?? 0);
  const bare = first.statements.length + second.statements.length === 0;

  const targets: KidVariable[] = [];
  const [ifTrue, ifFalse]: Atom[][] = [[], []];
  const values = first.results.map((a, i) => {
    const b = second.results[i];
    if (a === b) return a;
    if (bare && i < given && typeof a === 'boolean' && b === !a) return a ? test : builder.compute('Not', [test], at);
    const target = builder.fresh(domainOfAtom(a === unit ? b : a, builder));
    if (i < cells.length) builder.homes.set(target, cells[i]);
    ifTrue.push(a);
    ifFalse.push(b);
    targets.push(target);
    return target;
  });
  if (!bare || targets.length > 0 || cells.length > 0) {
    const blocks = [block(first.statements, ifTrue), block(second.statements, ifFalse)];
    const statement = binding(targets, 'Bool_case', [test], blocks, at);
    if (bare && cells.length === 0) builder.define(statement);
    finish(builder, statement, use, cells, values);
  }
  outer.next &&= values.slice(given);
  return values.slice(cells.length, given);
}

const noCells: CellUse = { used: new Set(), assigned: new Set(), exits: false, opaque: false };

/** A choice between arms that touch no cell. */
export function chooseValues(builder: Builder, test: Atom, arms: readonly Arm[], at?: Span): Atom[] {
  return typeof test === 'boolean' ? arms[test ? 0 : 1]() : buildCase(builder, test, arms, noCells, at);
}

/** Of a round that ends in a case, the arm that goes on, if the other always ends the loop. */
export function continuingArm({ statements, results }: Block): number | undefined {
  const ending = statements.at(-1);
  const flag = ending !== undefined && isCase(ending) ? ending.targets.findIndex((t) => t === last(results)) : -1;
  const exit = flag < 0 ? -1 : last(statements).blocks.findIndex((arm) => arm.results[flag] === false);
  return exit < 0 ? undefined : 1 - exit;
}

/** A loop, and the serial from which its own variables start. */
export interface Loop {
  readonly statement: Statement;
  readonly start: number;
}

export interface LoopRules {
  /** May build the loop's effect without it, and then gives the values of its cells. */
  readonly replace?: (builder: Builder, loop: Loop, cells: number) => readonly Atom[] | undefined;
  /** May take code out of the loop and build it ahead of it. */
  readonly improve: (builder: Builder, loop: Loop) => Statement;
}

/**
 * The loop circulates its cells, the results that it may end with, its arguments, and whether to go on. Where one of
 * them does not matter, it is `()`.
 */
export function buildLoop(
  builder: Builder,
  action: Action,
  inputs: readonly Atom[],
  body: (inputs: readonly Atom[]) => Atom[],
  use: CellUse,
  { replace, improve }: LoopRules,
): Atom[] {
  const { source, target, at } = action;
  const cells = prepare(builder, use, at);
  const outer = builder.region;
  const initial = [...cells.map((cell) => builder.read(cell, at)), ...[...target].map(() => unit), ...inputs, unit];
  const domains = (integers.letter.repeat(cells.length) + target + source + truths.letter).split('');
  const state = (): KidVariable[] => {
    const variables = domains.map((domain) => builder.fresh(domain));
    cells.forEach((cell, i) => builder.homes.set(variables[i], cell));
    return variables;
  };

  const start = nextSerial();
  const parameters = state();
  const region = new Region(outer.depth + 1, [...inputs.map(() => unit), false]);
  const unchanged = use.opaque ? [] : [...use.used].filter((cell) => !use.assigned.has(cell));
  inherit(region, outer, unchanged);
  cells.forEach((cell, i) => region.values.set(cell, parameters[i]));
  const round = buildBlock(builder, region, use, cells, () => body(parameters.slice(cells.length + target.length, -1)));

  const targets = state();
  const statement = binding(targets, 'WLoop', initial, [block(round.statements, round.results, parameters)], at);
  const values = inStore(use) ? undefined : replace?.(builder, { statement, start }, cells.length);
  if (values !== undefined) {
    cells.forEach((cell, i) => builder.assign(cell, values[i], at));
    return [];
  }
  finish(builder, use.opaque ? statement : improve(builder, { statement, start }), use, cells, targets);
  return targets.slice(cells.length, cells.length + target.length);
}

/** `recur` as the last thing in a round. Its results are never looked at. */
export function nextRound({ region }: Builder, action: Action, inputs: readonly Atom[]): Atom[] {
  region.next = [...inputs, true];
  return [...action.target].map(() => unit);
}
