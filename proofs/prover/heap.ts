// The heap of a symbolic run. Each field is a table with an element for each object, and a variable is an object too.
// Objects are named by a counter, which nothing can observe, so the two sides of a goal need not agree on it.
import { entry, present } from '../../theories/collections';
import { fieldsOf, objectKinds } from '../../theories/extensions/references';
import { variableDomain } from '../../theories/extensions/variables';
import type { Action, Operation } from '../../theories/terms/action';
import { domainOf, integers, structureOf, truths, type Letter } from '../../theories/terms/domain';
import type { Field, Heap } from '../../theories/terms/meaning';
import { operationsIn } from '../../theories/terms/subjects';
import { visit } from '../../theories/traverse';
import { read, type Configuration, type Location } from './configuration';
import { isBuiltIn, tableOf, type Term, type Terms } from './terms';

export const allocations: Location = 'heap counter';

/** What a variable holds, and whether it has been defined. Variables are numbered, as objects are. */
function variableFields(domain: Letter): readonly [value: Field, defined: Field] {
  const owner = integers.letter;
  return [
    { name: `variable ${domain}`, owner, element: domain },
    { name: 'defined', owner, element: truths.letter },
  ];
}

const locationOf = ({ owner, name }: Field): Location => `heap ${owner} ${name}`;
const sortOf = ({ owner, key, element }: Field): string => tableOf(owner, key ? tableOf(key, element) : element);

/** The parts of the heap that some actions touch, with their sorts. The rest is among the `others`. */
export function heapLocations(actions: readonly Action[]): Map<Location, string> {
  const fields = actions.flatMap(operationsIn).flatMap((action): readonly Field[] => {
    const domains = [...action.source, ...action.target].filter((domain) => structureOf(domain, ...objectKinds));
    if (action.operator.subject === 'variable') return Array.from(variableDomain(action), variableFields).flat();
    return domains.flatMap((domain) => Object.values(fieldsOf(domain)).filter(Boolean));
  });
  return new Map([
    [allocations, integers.letter],
    ...fields.map((field) => [locationOf(field), sortOf(field)] as const),
  ]);
}

const mentioned = new WeakMap<Term, ReadonlySet<Term>>();

/** The objects in a term that some run has made. */
function objectsIn(root: Term): ReadonlySet<Term> {
  return entry(mentioned, root, () => {
    const seen = new Set<Term>();
    visit(root, (term) => (seen.size < seen.add(term).size ? term.operands : []));
    return new Set([...seen].filter(({ name, write }) => name === 'new object' && write === undefined));
  });
}

/** Whether one is a young object, and the other is another or is older than it. */
export function areApart(a: Term, b: Term, young: readonly Term[]): boolean {
  const isOther = (object: Term, term: Term): boolean =>
    young.includes(object) && (young.includes(term) ? term !== object : !objectsIn(term).has(object));
  return isOther(a, b) || isOther(b, a);
}

/** What the heap needs of the run. */
export interface HeapRun extends Pick<Configuration, 'state'> {
  young: readonly Term[];
  set(location: Location, term: Term): void;
}

export class SymbolicHeap implements Heap<Term> {
  constructor(
    private readonly run: HeapRun,
    private readonly terms: Terms,
    /** The operation in hand, the key of its subject, and where the visible variables are recorded. */
    private readonly use: { readonly action: Operation; readonly subject: string; readonly variables: Location },
  ) {}

  create(domain: Letter, fields: readonly Field[]): Term {
    const { run, terms } = this;
    const counter = read(run, allocations);
    const object = terms.symbol('new object', domain, [counter]);
    run.set(allocations, terms.symbol('after new', integers.letter, [counter]));
    run.young = [...run.young, object];
    for (const field of fields) {
      const blank = field.blank === undefined ? undefined : terms.constant(domainOf(field.element), field.blank);
      if (blank !== undefined)
        this.set(field, object, undefined, field.key ? terms.everywhere(field.key, blank) : blank);
    }
    return object;
  }

  get(field: Field, object: Term, key?: Term): Term {
    const part = this.terms.select(read(this.run, locationOf(field)), object, (a, b) => areApart(a, b, this.run.young));
    return key === undefined ? part : this.terms.select(part, key);
  }

  set(field: Field, object: Term, key: Term | undefined, value: Term): void {
    const part = key === undefined ? value : this.terms.store(this.get(field, object), key, value);
    this.run.set(locationOf(field), this.terms.store(read(this.run, locationOf(field)), object, part));
  }

  declare(value: Term): void {
    const [variable, { variables }] = [this.create(integers.letter, []), this.use];
    const [contents, defined] = variableFields(value.sort);
    this.set(contents, variable, undefined, value);
    this.set(defined, variable, undefined, this.terms.constant(truths, true));
    this.run.set(
      variables,
      this.terms.symbol(`with ${this.key()}`, integers.letter, [read(this.run, variables), variable]),
    );
  }

  isDefined(): Term {
    const { variable, own } = this.find();
    return own ? this.terms.constant(truths, true) : this.get(this.fields()[1], variable);
  }

  lookUp(): Term {
    return this.get(this.fields()[0], this.find().variable);
  }

  rebind(value: Term): void {
    this.set(this.fields()[0], this.find().variable, undefined, value);
  }

  private key(): string {
    return `binding ${variableDomain(this.use.action)} ${this.use.subject}`;
  }

  private fields(): readonly Field[] {
    return variableFields(variableDomain(this.use.action));
  }

  /** A variable that the goal has declared, or else whichever the name means around that. */
  private find(): { variable: Term; own: boolean } {
    let visible = read(this.run, this.use.variables);
    for (; visible.name.startsWith('with binding '); visible = visible.operands[0])
      if (visible.name === `with ${this.key()}`) return { variable: visible.operands[1], own: true };
    return { variable: this.terms.symbol(this.key(), integers.letter, [visible]), own: false };
  }
}

function storesIn(table: Term): { base: Term; stores: (readonly Term[])[] } {
  const stores = [];
  let base = table;
  for (; isBuiltIn(base, 'store'); base = base.operands[0]) stores.push(base.operands.slice(1));
  return { base, stores: stores.reverse() };
}

/** A run that has ended, without the young objects that neither its values nor the `observed` locations lead to. */
export function collected(
  run: Configuration,
  values: readonly Term[],
  observed: readonly Location[],
  terms: Terms,
): Configuration {
  const { young = [] } = run;
  if (young.length === 0) return run;
  const parts = observed.filter((location) => location !== allocations);
  const tables = new Map(parts.flatMap((at) => (at.startsWith('heap ') ? [[at, storesIn(read(run, at))]] : [])));
  const roots = [...values, ...parts.map((at) => tables.get(at)?.base ?? read(run, at))];
  const stores = [...tables.values()].flatMap((table) => table.stores);
  const live = new Set(roots.flatMap((root) => [...objectsIn(root)]));
  const isKept = ([object]: readonly Term[]): boolean => live.has(object) || !young.includes(object);
  for (let known = -1; known < live.size;) {
    known = live.size;
    for (const term of stores.filter(isKept).flat()) objectsIn(term).forEach((object) => live.add(object));
  }
  const state = new Map(run.state);
  for (const [at, { base, stores: own }] of tables)
    state.set(
      at,
      own.filter(isKept).reduce((table, [object, part]) => terms.store(table, object, present(part)), base),
    );
  return { ...run, state };
}
