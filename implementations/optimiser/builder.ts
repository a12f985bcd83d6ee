// Builds first-order Kid a statement at a time. Each is rewritten by the calculus's rules as it is added, which is the
// outside-in pass of section 5.2; a cell is only a name for a value until something may look at the store.
import { present } from '../../theories/collections';
import { primitiveOf } from '../../theories/kid/primitives';
import { byForm, type Definitions } from '../../theories/kid/rule';
import { identityRules, offsetOf } from '../../theories/kid/rules/identities';
import { commonSubexpression } from '../../theories/kid/rules/motion';
import { deltaRule } from '../../theories/kid/rules/reduction';
import {
  binding,
  isVariable,
  nextSerial,
  serialSoFar,
  variable,
  type Atom,
  type Constructor,
  type KidVariable,
  type Statement,
} from '../../theories/kid/term';
import { VariableMap } from '../../theories/kid/variable-map';
import { contents, update } from '../../theories/s';
import { subjectOf, type Action, type Operation, type Operator } from '../../theories/terms/action';
import { named, operation } from '../../theories/terms/build';
import { integers, type Letter } from '../../theories/terms/domain';
import { isTest } from '../../theories/terms/value-operators';
import type { Span } from '../../theories/text/source';
import { Region } from './region';
import { remainderRule } from './remainders';
import type { Effect, Role } from './unit';

const rules = byForm([deltaRule, ...identityRules, remainderRule, commonSubexpression]);

/** A value is used again only while it is recent, counted in variables. Keeping it for longer would cost more. */
const reach = 200;

const largest = 2n ** 63n;

function latest({ atoms: [a, b = a] }: Statement): KidVariable | undefined {
  return isVariable(a) && !(isVariable(b) && b.serial > a.serial) ? a : isVariable(b) ? b : undefined;
}

function sameExpression({ form, atoms: [a, b] }: Statement, { form: other, atoms: [c, d] }: Statement): boolean {
  return form === other && ((a === c && b === d) || (a === d && b === c && primitiveOf(form)?.commutes === true));
}

export function cellAction(operator: Operator, cell: string, at: Span | undefined): Action {
  return operation(operator, { indices: named(cell), at });
}

export class Builder implements Definitions {
  /** Whatever can fail stays in the program for its effect, so every operand has a value. */
  readonly mayRefine = true;
  readonly first = nextSerial();
  readonly homes = new VariableMap<string>(this.first);
  readonly domains = new VariableMap<Letter>(this.first);
  readonly overwritten = new Set<Statement>();
  region = new Region(0, undefined);
  /** The serial of the last opaque effect. A value from before it would have to be saved across it. */
  lastOpaque = -1;
  private readonly definitions = new VariableMap<Statement>(this.first);
  /** The pure statements that each variable is the latest operand of, with their blocks. */
  private readonly users = new VariableMap<{ readonly statement: Statement; readonly region: Region }[]>(this.first);

  /** `constants` are the cells that hold one numeral whenever they can be read. */
  constructor(readonly constants: Map<string, bigint>) {}

  fits = (integer: bigint): boolean => integer < largest && integer > -largest;

  private recent(serial: number): boolean {
    return serial > this.lastOpaque && serial > serialSoFar() - reach;
  }

  definition = (atom: Atom): Statement | undefined =>
    isVariable(atom) && this.recent(atom.serial) ? this.definitions.get(atom) : undefined;

  common = (statement: Statement): Statement | undefined => {
    const users = this.users.get(latest(statement)) ?? [];
    for (let i = users.length - 1; i >= 0 && this.recent(users[i].statement.targets[0].serial); i--) {
      if (users[i].region.open && sameExpression(users[i].statement, statement)) return users[i].statement;
    }
    return undefined;
  };

  fresh(domain: Letter): KidVariable {
    const made = variable('t');
    if (domain !== integers.letter) this.domains.set(made, domain);
    return made;
  }

  /** Lets the rules look through a statement's variables. */
  define(statement: Statement): void {
    for (const target of statement.targets) this.definitions.set(target, statement);
  }

  /** The value of a primitive. */
  compute(form: Constructor, atoms: readonly Atom[], at: Span | undefined): Atom {
    if (form === 'atoms') return atoms[0];
    const { operator, divide } = present(primitiveOf(form));
    const statement = binding([this.fresh(operator?.target ?? integers.letter)], form, atoms, undefined, at);
    for (const rule of divide !== undefined && atoms[1] === 0n ? [] : present(rules.get(form))) {
      const replacements = rule.rewrite(statement, this);
      if (replacements === undefined) continue;
      const values = new Map<Atom, Atom>();
      for (const next of replacements) {
        const operands = next.atoms.map((atom) => values.get(atom) ?? atom);
        values.set(next.targets[0], this.compute(next.form, operands, at));
      }
      return present(values.get(statement.targets[0]));
    }
    this.region.add(statement);
    this.define(statement);
    // Cells hold integers, so a comparison is cheaper to repeat than to keep.
    const operand = operator && isTest(operator) ? undefined : latest(statement);
    if (operand !== undefined && !this.users.has(operand)) this.users.set(operand, []);
    this.users.get(operand)?.push({ statement, region: this.region });
    return statement.targets[0];
  }

  private effectOf(role: Role, action: Action, atoms: readonly Atom[]): Effect {
    const targets = [...action.target].map((domain) => this.fresh(domain));
    return { targets, form: 'Do', atoms, blocks: [], at: action.at, role, action };
  }

  effect(role: Role, action: Action, atoms: readonly Atom[]): Effect {
    const observes = role === 'exit' || role === 'opaque';
    if (observes) this.save();
    if (role === 'opaque') this.forget();
    const effect = this.effectOf(role, action, atoms);
    this.region.add(effect);
    if (observes) this.region.endSegment(effect.targets);
    return effect;
  }

  forget(): void {
    this.region.values.clear();
    this.lastOpaque = nextSerial();
  }

  read(cell: string, at: Span | undefined): Atom {
    const known = this.constants.get(cell) ?? this.region.values.get(cell);
    if (known !== undefined) return known;
    const load = this.effectOf('load', cellAction(contents, cell, at), []);
    this.region.addLoad(cell, load);
    this.homes.set(load.targets[0], cell);
    return load.targets[0];
  }

  assign(cell: string, value: Atom, at: Span | undefined): void {
    const { region, homes } = this;
    if (region.values.get(cell) === value) return;
    if (isVariable(value) && !homes.has(value) && region.couldHold(cell, value)) homes.set(value, cell);
    region.values.set(cell, value);
    region.unsaved.set(cell, at);
  }

  /** The cell's scope has ended. */
  discard(cell: string): void {
    this.region.values.delete(cell);
    this.region.unsaved.delete(cell);
  }

  /** Brings the store up to date. */
  save(): void {
    const { region } = this;
    if (region.unsaved.size === 0) return;
    region.unsaved.forEach((at, cell) =>
      region.add(this.effectOf('save', cellAction(update, cell, at), [present(region.values.get(cell))])),
    );
    region.unsaved.clear();
    region.endSegment();
  }

  private element(action: Operation, index: Atom): Atom | undefined {
    const known = this.region.elements.at(subjectOf(action), offsetOf(index, this));
    return known && this.recent(known.since) ? known.value : undefined;
  }

  fetch(action: Operation, index: Atom): Atom {
    const known = this.element(action, index);
    if (known !== undefined) return known;
    const [value] = this.effect('fetch', action, [index]).targets;
    this.region.elements.fetched(subjectOf(action), offsetOf(index, this), { value, since: nextSerial() });
    return value;
  }

  store(action: Operation, index: Atom, value: Atom): void {
    if (this.element(action, index) === value) return;
    const store = this.effect('store', action, [index, value]);
    const element = { value, since: nextSerial() };
    const earlier = this.region.elements.stored(subjectOf(action), offsetOf(index, this), element, store);
    if (earlier !== undefined) this.overwritten.add(earlier);
  }
}
