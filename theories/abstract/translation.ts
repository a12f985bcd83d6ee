// The homomorphism that an implementation's equations define. Whatever has no equation goes straight over.
import { entry, present } from '../collections';
import type { Assignment } from '../notation/assignment';
import { elaborate } from '../notation/elaborate';
import type { Form } from '../notation/forms';
import { letterOf } from '../notation/metavariable';
import type { Signature } from '../signature';
import type { Action, ActionOf, Index, Operation } from '../terms/action';
import {
  chain,
  compute,
  consuming,
  hole,
  pass,
  produce,
  producing,
  push,
  revised,
  stackable,
  withOperands,
} from '../terms/build';
import { flip } from '../terms/shuffles';
import { reversed, sameSort, showSort, type Sort } from '../terms/sort';
import { computed, valueHole, variable, variableOf, type Value } from '../terms/value';
import type { ValueOperator } from '../terms/value-operators';
import { reject } from '../text/diagnostic';
import { textOf, type Span } from '../text/source';
import { fold, operandsOf } from '../traverse';
import { keysOfConstant, keysOfOperator, type Pattern, type RowKey } from './pattern';
import { isAction, plug, templateOf, type Template } from './plug';

/** One equation: `imp[[ pattern ]] = right`. */
export interface Row {
  readonly pattern: Pattern;
  /** Without named actions. A run needs few of the rows of Table 7, so each is read when it is first used. */
  readonly right: () => Form;
  /** Whether the right side is just the pattern again. */
  readonly straight: () => boolean;
  /** The whole equation, and its two sides. */
  readonly at: Span;
  readonly sides: readonly [left: Span, right: Span];
}

export interface Rows {
  readonly rows: ReadonlyMap<RowKey, Row>;
  /** What the right sides are actions of. */
  readonly target: Signature;
  /** Whether it is between S and a stack theory, and so has a row for each form. */
  readonly isTable: boolean;
}

/** What a row is applied to. */
interface Match {
  readonly sort: Sort;
  readonly terms: readonly (Action | Value)[];
  readonly indices?: readonly Index[];
  readonly variable?: string;
  readonly count?: number;
  readonly operator?: ValueOperator;
  readonly at: Span | undefined;
}

/** Templates for longer sorts than this are not kept: a tall stack would have one for each height. */
const longestKey = 200;

function assignmentFor({ pattern }: Row, { sort, terms, count, operator }: Match, stack: boolean): Assignment {
  const [actions, values] = [new Map<string, Action>(), new Map<string, Value>()];
  const { key, variable: word = '' } = pattern;
  terms.forEach((term, i) => {
    const name = pattern.terms[i] ?? word;
    if (isAction(term)) actions.set(name, hole(name, term));
    else values.set(name, valueHole(name, term.domain));
  });
  if (operator !== undefined && typeof key === 'string' && stack) actions.set(key, compute(operator));
  const operands = Array.from(operator?.source ?? '', (domain, i) => [`X${i + 1}`, variableOf(domain, i + 1)] as const);
  return {
    actions,
    values,
    names: new Map(pattern.names.map((text) => [text, { text, quoted: false, unknown: true }])),
    variables: new Map(
      letterOf(word) === 'X' ? [[word, variable(word, key === 'bind' ? sort.source[0] : sort.target)]] : operands,
    ),
    recursions: new Map(
      letterOf(word) === 'Y' ? [[word, { source: sort.source, target: sort.target, name: word }]] : [],
    ),
    counts: new Map(pattern.count && count !== undefined ? [[pattern.count, count]] : []),
    operators: new Map(operator && typeof key === 'string' ? [[key, operator]] : []),
  };
}

/** An operator such as `div` takes its last argument first on a stack, as `aop2` does. */
function restacked(action: Operation, stack: boolean): Action | undefined {
  if (!stackable(action.operator) || action.stacked === stack) return undefined;
  const other = revised(action, { stacked: stack });
  return stack
    ? push(flip(action.source.length, reversed(action.source)), other)
    : consuming(action.source, (xs) => pass(producing(xs.toReversed()), other));
}

/** A table has rows for operators of one operand and of two. Any other follows its operands, as those do. */
const hasRow = ({ source }: ValueOperator): boolean => source.length === 1 || source.length === 2;

/** A combinator by its definition: Table 5, 2, or Table 6, 1 to 5. */
function unfolded({ source, picks }: ActionOf<'shuffle'>): Action {
  return consuming(source, (xs) => producing(picks.map((pick) => xs[pick])));
}

export class Translation {
  private readonly templates = new Map<Row, Map<string, Template>>();
  private readonly operators = new Map<ValueOperator, { row: Row; number: number }>();

  /** `adapt` sees each right side before anything is plugged into it. */
  constructor(
    readonly table: Rows,
    private readonly adapt = (template: Action): Action => template,
  ) {}

  of(root: Action): Action {
    return fold<Action, Action>(
      root,
      operandsOf,
      (action, parts) => this.step(action, parts) ?? withOperands(action, parts),
    );
  }

  /** The row for an action whose operands are translated. Nothing, for a form that stays as it is. */
  step(action: Action, parts: readonly Action[]): Action | undefined {
    const { rows, target, isTable } = this.table;
    if (action.kind === 'operation') return this.operation(action, parts);
    if (!isTable) return undefined;
    const { at } = action;
    if (action.kind === 'shuffle') return target.stack ? undefined : unfolded(action);
    if (action.kind === 'compute') {
      const { operator } = action;
      return target.stack
        ? undefined
        : hasRow(operator)
          ? this.apply(this.forOperator(operator).row, { sort: action, terms: [], operator, at })
          : consuming(action.source, (xs) => produce(computed(operator, xs.toReversed()), at));
    }
    const row = rows.get(action.kind);
    if (row === undefined) return undefined;
    if (action.kind === 'produce') return this.production(row, action);
    if (row.straight()) return undefined;
    const [variable, count] = [
      'variable' in action ? action.variable : undefined,
      'count' in action ? action.count : undefined,
    ];
    return this.apply(row, { sort: action, terms: parts, variable, count, at });
  }

  private operation(action: Operation, parts: readonly Action[]): Action | undefined {
    const { rows, target, isTable } = this.table;
    const row = rows.get(action.operator);
    if (row === undefined || row.straight()) return isTable ? restacked(action, target.stack) : undefined;
    const terms = parts.map((part, i) =>
      letterOf(row.pattern.terms[i]) === 'V' && part.kind === 'produce' ? part.value : part,
    );
    const result = this.apply(row, { sort: action, terms, indices: action.indices, at: action.at });
    // One operator may be implemented by way of another.
    return isTable ? result : this.of(result);
  }

  private production(row: Row, action: ActionOf<'produce'>): Action | undefined {
    const { value, at } = action;
    if (!this.table.target.stack)
      return row.straight() ? undefined : this.apply(row, { sort: action, terms: [value], at });
    if (value.kind !== 'computed' && row.straight() && this.forLeaf(value).straight()) return undefined;
    const code = fold<Value, Action>(value, operandsOf, (part, terms) => {
      const sort = { source: '', target: part.domain };
      if (part.kind === 'computed' && !hasRow(part.operator)) return chain([...terms, compute(part.operator, at)]);
      if (part.kind === 'computed')
        return this.apply(this.forOperator(part.operator).row, { sort, terms, operator: part.operator, at });
      const leaf = this.forLeaf(part);
      return leaf.straight() ? produce(part, at) : this.apply(leaf, { sort, terms: [part], at });
    });
    return row.straight() ? code : this.apply(row, { sort: action, terms: [code], at });
  }

  private first(keys: readonly RowKey[], what: string): Row {
    const { rows } = this.table;
    return (
      rows.get(keys.find((key) => rows.has(key)) ?? '') ?? reject(`the implementation has no equation for ${what}`)
    );
  }

  /** An unknown value is as good as a constant: the code of any value does no more than give it. */
  private forLeaf({ kind, domain }: Value): Row {
    return kind === 'variable'
      ? this.first(['variable'], 'a variable')
      : this.first(keysOfConstant(domain), 'a constant');
  }

  private forOperator(operator: ValueOperator): { row: Row; number: number } {
    return entry(this.operators, operator, () => ({
      row: this.first(keysOfOperator(operator), operator.name),
      number: this.operators.size,
    }));
  }

  private template(row: Row, match: Match): Template {
    const { target } = this.table;
    const [right, assignment] = [row.right(), assignmentFor(row, match, target.stack)];
    const { source } = match.sort;
    const action = elaborate(right, { signature: target, assignment, offered: source, ambient: source });
    if (sameSort(action, match.sort)) return templateOf(this.adapt(action));
    const sorts = `${textOf(row.sides[0]).trim()} has sort ${showSort(match.sort)}, but the right side has sort ${showSort(action)}`;
    return reject(`ill-sorted equation: ${sorts}`, row.sides[1]);
  }

  private apply(row: Row, match: Match): Action {
    const { sort, terms, indices = [], variable, count, operator, at } = match;
    const { pattern } = row;
    let key = `${operator ? this.forOperator(operator).number : (count ?? '')} ${sort.source}>${sort.target}`;
    for (const term of terms) key += isAction(term) ? ` ${term.source}>${term.target}` : ` ${term.domain}`;
    const known = entry(this.templates, row, () => new Map<string, Template>());
    const template =
      key.length > longestKey ? this.template(row, match) : entry(known, key, () => this.template(row, match));
    return plug(template, {
      terms,
      term: (name) => terms[Math.max(0, pattern.terms.indexOf(name))],
      // The name of a bundled operator may be in several pieces.
      name: (name) => (pattern.names.length === 1 ? indices : [indices[pattern.names.indexOf(name)]]),
      variable: variable === undefined ? undefined : [present(pattern.variable), variable],
      at,
    });
  }
}
