// A data type as a domain: how its values are printed, generated and told to the solver.
import { limitMessages, limits } from '../limits';
import { reject, stop } from '../text/diagnostic';
import type { Span } from '../text/source';
import { visit } from '../traverse';
import { Constructed, constructorsOf, smtApplied, smtName } from './constructors';
import {
  domain,
  domainOf,
  elementOf,
  type Constructor,
  type Domain,
  type DomainDescription,
  type Smt,
  type SmtAnswer,
} from './domain';
import { type Domains } from './sort';

/** A list may be a million deep, so this keeps its own stack. */
function spelled(root: Constructed, how: 'show' | 'print'): string {
  let text = '';
  visit<string | Constructed>(root, (item) => {
    if (typeof item === 'string') return (text += item).length > limits.textLength ? stop(limitMessages.text) : [];
    const parts = item.fields.flatMap((field, i) => {
      const { structure, [how]: spell } = domainOf(item.maker.fields[i]);
      const quoted = how === 'print' && structure?.kind === 'text';
      const shown = structure?.kind === 'data' ? elementOf<Constructed>(field) : spell(field);
      return [
        i === 0 ? '(' : ', ',
        quoted ? `"${spell(field).replace(/["\\]/g, '\\$&').replaceAll('\n', '\\n')}"` : shown,
      ];
    });
    return [item.maker.name, ...parts, parts.length === 0 ? '' : ')'];
  });
  return text;
}

/** Past this depth, or once the decisions run out, a generated value is the simplest. */
const deepest = 3;
let depth = 0;

function describe(
  name: string,
  makers: readonly Constructor[],
  declarations: () => Smt[],
): DomainDescription<Constructed> {
  // `completed` fills these in, once the fields are known.
  const simplest = [] as unknown as [Constructed, Constructed];
  const generate: DomainDescription<Constructed>['generate'] = (random) => {
    const choice = depth < deepest ? random.below(makers.length + 1) : 0;
    if (choice === 0) return simplest[0];
    depth++;
    const fields = Array.from(makers[choice - 1].fields, (field) => domainOf(field).generate(random));
    return (depth--, { maker: makers[choice - 1], fields });
  };
  const read = (answer: SmtAnswer): Constructed | undefined => {
    const [head, ...parts] = typeof answer === 'string' ? [answer] : answer;
    const maker = makers.find((each) => smtName(each) === head);
    const fields = Array.from(
      maker?.fields ?? '',
      (field, i) => domainOf(field).solver.read(parts[i]) ?? domainOf(field).simplest[0],
    );
    return maker && { maker, fields };
  };
  return {
    name,
    structure: { kind: 'data', constructors: makers },
    simplest,
    generate,
    smaller: (datum) => [
      ...(datum === simplest[0] ? [] : [simplest[0]]),
      ...datum.fields.flatMap((field, i) => [
        ...(datum.maker.fields[i] === datum.maker.domain ? [elementOf<Constructed>(field)] : []),
        ...domainOf(datum.maker.fields[i])
          .smaller(field)
          .map((other) => ({ ...datum, fields: datum.fields.with(i, other) })),
      ]),
    ],
    show: (datum) => spelled(datum, 'show'),
    read: () => undefined,
    print: (datum) => spelled(datum, 'print'),
    solver: {
      get sort() {
        return `D${makers[0].domain.charCodeAt(0)}`;
      },
      declarations,
      write: ({ maker, fields }) =>
        smtApplied(
          smtName(maker),
          fields.map((field, i) => domainOf(maker.fields[i]).solver.write(field)),
        ),
      read,
    },
  };
}

function declarationsOf(group: readonly Domain[]): Smt[] {
  const fields = group.flatMap(({ letter }) =>
    constructorsOf(letter).flatMap((maker) => Array.from(maker.fields, domainOf)),
  );
  const before = fields
    .filter((field) => !group.includes(field))
    .flatMap(({ solver }) => solver.declarations?.() ?? []);
  const alternative = (maker: Constructor): Smt =>
    `(${smtName(maker)} ${Array.from(maker.fields, (field, i) => `(${smtName(maker)}_${i} ${domainOf(field).solver.sort})`).join(' ')})`;
  const heads = group.map(({ solver }) => `(${solver.sort} 0)`);
  const bodies = group.map(({ letter }) => `(${constructorsOf(letter).map(alternative).join(' ')})`);
  return [...before, `(declare-datatypes (${heads.join(' ')}) (${bodies.join(' ')}))`];
}

/** Finds each type's simplest values. Gives a type that has none, since each would have to contain another. */
function completed(group: readonly Domain[]): Domain | undefined {
  const usable = ({ letter }: Domain): Constructor[] =>
    constructorsOf(letter)
      .filter(({ fields }) => [...fields].every((field) => domainOf(field).simplest.length > 0))
      .sort((a, b) => a.fields.length - b.fields.length);
  const made = (maker: Constructor, place: 0 | 1): Constructed => ({
    maker,
    fields: Array.from(maker.fields, (field) => domainOf(field).simplest[place]),
  });
  const fill = ({ simplest }: Domain, ...values: Constructed[]): unknown => Object.assign(simplest, values);
  for (const type of group.flatMap(() => group)) {
    const [first] = usable(type);
    if (first !== undefined && !type.simplest[0]) fill(type, made(first, 0), made(first, 1));
  }
  for (const type of group) {
    const [, second] = usable(type);
    if (second !== undefined) fill(type, elementOf(type.simplest[0]), made(second, 1));
  }
  return group.find(({ simplest }) => !simplest[0]);
}

/** Declares types that may mention each other. `alternativesOf` is given their domains, and gives each one's constructors. */
export function declareData(
  names: readonly string[],
  alternativesOf: (group: readonly Domain[]) => readonly (readonly (readonly [name: string, fields: Domains])[])[],
  at?: Span,
): Domain[] {
  const makers = names.map((): Constructor[] => []);
  const group: Domain[] = names.map((name, i) => domain(describe(name, makers[i], () => declarationsOf(group))));
  alternativesOf(group).forEach((own, i) =>
    own.forEach(([name, fields], tag) => makers[i].push({ name, tag, fields, domain: group[i].letter })),
  );
  const empty = completed(group);
  return empty ? reject(`${empty.name} has no values, since each would have to contain another`, at) : group;
}
