// Applies the demand equations to a program.
import { range } from '../../../theories/collections';
import type { Action } from '../../../theories/terms/action';
import { pass, sequence, skip } from '../../../theories/terms/build';
import { fold, operandsOf, partsOf } from '../../../theories/traverse';
import { dispatch, link, Sites } from '../actions/link';
import { deciders, itemParts, noCost, pointwiseProcedures, sitesOf, type Hooks } from '../actions/pointwise';
import { inputEquation, inputParts, streamProcedures } from '../actions/streams';
import { placed } from '../actions/template';
import { applies, type Flat, type FlatTerm, type StreamVariable, type TermOf } from '../flat';
import { isStrict, type Times } from '../syntax/tree';
import { firstTurn, sharesInput } from '../turns';
import { reasons } from '../undefined';
import { depthProcedures, inputCost, productCost, raceProcedures, startClock, tick } from './control';
import { equations, fail, hop, outermost, stay } from './equations';
import { allocator, isEntrance, type Memo, type Stored } from './memos';
import { isRecurrence } from './recurrence';
import { addresses, storeProcedures, tableProcedures, tidyProcedure } from './store';
import { addressed, inline, shared, type Style } from './styles';

/** These bear on speed and space, never on a value. */
const usual = {
  /** How many demands may be under way before the deepest is postponed. */
  Deepest: 256,
  /** The steps of an operand's first turn. */
  Turn: 8,
  /** The words of the ring of rows, and those that the heap may hold before it is emptied. */
  Ring: 2 ** 24,
  Room: 2 ** 19,
  /** The most terms of a program whose equations are copied to each use. */
  Inline: 200,
};

export type Tuning = Readonly<typeof usual>;

class DemandCompiler {
  private readonly sites = new Sites();
  private readonly memoOf: (variable: Stored) => Memo;
  private readonly bodies = new Map<Memo, Action>();
  private readonly style: Style;
  private readonly entrances: number;
  /** Only a program with a connective needs a clock. */
  private readonly racing: boolean;
  /** Whether the order of demand matters. An extra cost or a recurrence's loop would change it. */
  private readonly ordered: boolean;
  private readonly hooks: Hooks;
  private readonly Tick: Action;

  constructor(
    private readonly flat: Flat,
    private readonly tuning: Tuning,
  ) {
    const terms = flat.variables.flatMap(({ term }) => partsOf(term));
    this.memoOf = allocator(flat, terms, tuning.Ring, this.sites);
    this.entrances = terms.filter(isEntrance).length;
    this.racing = terms.some((term) => applies(term, 'and', 'or'));
    this.ordered = sharesInput(flat);
    this.hooks = { Fail: fail(), Cost: this.racing && !this.ordered ? productCost(tuning) : noCost() };
    this.Tick = this.racing ? tick() : skip;
    this.style = (terms.length > tuning.Inline ? shared : inline)(this.hooks, { ...tuning, Tick: this.Tick });
  }

  program({ from, count }: Times): Action {
    const { flat, tuning, memoOf, racing, ordered } = this;
    const turns = { First: ordered ? firstTurn : tuning.Turn, Ordered: Number(ordered), Tick: this.Tick };
    for (const variable of flat.variables) this.bodies.set(memoOf(variable), this.body(variable));
    const definitions = [...this.bodies].sort(([a], [b]) => a.number - b.number);
    const Variables = dispatch(definitions.map(([memo]) => [memo.number, this.style.use(memo)]));
    const Stop = count === undefined ? -1 : from + count;
    const main = equations.program({ ...memoOf(flat.output).parts, Start: from, Stop });
    return link(racing ? sequence(startClock(), main) : main, [
      ...this.style.procedures(definitions),
      ...Object.keys(addresses).map((Store) => storeProcedures({ Store })),
      ...['#heap', '#pins'].map((Table) => tableProcedures({ Table })),
      tidyProcedure({ ...tuning, Early: 2 * this.entrances + 2 }),
      ...(racing ? [raceProcedures(turns)] : []),
      depthProcedures({ Variables, Racing: Number(racing) }),
      pointwiseProcedures(this.hooks),
      streamProcedures(),
      this.sites.report(),
    ]);
  }

  private body(variable: StreamVariable): Action {
    const memo = this.memoOf(variable);
    const E = fold<FlatTerm, Action>(variable.term, operandsOf, (term, parts) => this.term(term, parts, variable));
    const climbs = !this.ordered && memo.store === '#rows' && isRecurrence(variable);
    return climbs ? equations.recurrence({ ...addressed(memo), Self: this.style.use(memo), E }, variable.at) : E;
  }

  private auxiliary(body: Action, { region, at }: FlatTerm, { name }: StreamVariable): Memo {
    const memo = this.memoOf({ name, auxiliary: true, region, at });
    this.bodies.set(memo, body);
    return memo;
  }

  private term(term: FlatTerm, operands: readonly Action[], owner: StreamVariable): Action {
    const [E] = operands;
    switch (term.kind) {
      case 'constant':
        return equations.constant(itemParts(term.item), term.at);
      case 'variable':
        return placed(this.style.use(this.memoOf(term.variable)), term.at);
      case 'input': {
        const Cost = this.racing && !this.ordered ? inputCost(this.tuning) : skip;
        const parts = { ...inputParts(owner, this.flat, this.sites), Slot: stay(), Fail: fail(), Cost };
        return equations.input({ Input: inputEquation(parts) });
      }
      case 'outer':
        return equations.outer({ E, Outward: outward(term) });
      case 'nest':
        return this.entered(term, owner, equations.nest({ E, Entry: term.site }));
      case 'call':
        return this.entered(term, owner, equations.call({ E, Entry: term.site, Outward: outward(term) }));
      case 'argument':
        return equations.argument({ Actuals: dispatch(term.sites.map((site, i) => [site, operands[i]])) });
      case 'operation':
        return this.operation(term, operands, owner);
    }
  }

  /** An entrance is a variable, so that its value outlives the heap that it was computed in. */
  private entered(term: FlatTerm, owner: StreamVariable, E: Action): Action {
    return isEntrance(term) ? this.style.use(this.auxiliary(equations.entrance({ E }), term, owner)) : E;
  }

  private operation(term: TermOf<'operation'>, operands: readonly Action[], owner: StreamVariable): Action {
    const { operator, at } = term;
    const [E1, E2, E3] = operands;
    if (isStrict(operator)) {
      const action = placed(this.style.operator(operator, sitesOf(operator, this.sites, at)), at);
      const equation = [equations.nullary, equations.unary, equations.binary][operands.length];
      return equation({ E: E1, E1, E2, Nullary: action, Unary: action, Binary: action });
    }
    switch (operator) {
      case 'index':
      case 'first':
      case 'next':
      case 'fby':
      case 'latest':
      case 'latest^-1':
        return equations[operator]({ E: E1, E1, E2 }, at);
      case 'attime':
        return equations.attime({ E1, E2, Site: this.sites.site(reasons.time, at) }, at);
      case 'asa': {
        const search = equations.search({ E: E2, Tick: this.Tick, ...sitesOf('if', this.sites, at) }, at);
        return equations.asa({ E1, When: this.style.use(this.auxiliary(search, term, owner)) });
      }
      case 'if':
        return equations.if({ E1, E2, E3, ...sitesOf(operator, this.sites, at) }, at);
      case 'and':
      case 'or': {
        const [left, right] = operands.map((operand) => this.auxiliary(operand, term, owner));
        const sides = { E1: this.style.use(left), E2: this.style.use(right), Left: left.number, Right: right.number };
        const numbers = { Decider: deciders[operator], ...sitesOf(operator, this.sites, at) };
        return equations.connective({ ...sides, ...numbers }, at);
      }
    }
  }
}

function outward({ hops, region }: TermOf<'outer' | 'call'>): Action {
  return hops === region.depth ? outermost() : range(hops).reduce((path) => pass(path, hop()), stay());
}

/** The action that prints a program's output at the given times. It covers every program. */
export function demandAction(flat: Flat, times: Times, tuning: Tuning = usual): Action {
  return new DemandCompiler(flat, tuning).program(times);
}
