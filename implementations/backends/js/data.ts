// Data in JavaScript. Where `typeof` can tell the constructor, a value is just its one field. Any other is an object of
// its type's one class.
import { range } from '../../../theories/collections';
import { constructorsOf } from '../../../theories/terms/constructors';
import { domainOf, integers, structureOf, truths, type Constructor } from '../../../theories/terms/domain';
import type { Emitting } from '../../heap-code';
import { untagged, type ConstructorLayout } from '../layout';
import { growth } from './prelude';

function typeOfField({ fields }: Constructor): string | undefined {
  if (fields === integers.letter || structureOf(fields, 'real')) return 'number';
  return fields === truths.letter ? 'boolean' : structureOf(fields, 'text') && 'string';
}

function isBare(maker: Constructor): boolean {
  if (typeOfField(maker) === undefined) return false;
  const rivals = constructorsOf(maker.domain).filter((other) => typeOfField(other) === typeOfField(maker));
  // The engine keeps a small integer in place anyway, so a real gains more.
  return maker === (rivals.find(({ fields }) => structureOf(fields, 'real')) ?? rivals[0]);
}

function classOf({ need, shared }: Emitting, { domain }: Constructor): string {
  const width = Math.max(...constructorsOf(domain).map((maker) => (isBare(maker) ? 0 : maker.fields.length)));
  const fields = ['tag', ...range(width).map((i) => `f${i}`)];
  const body = fields.map((field) => `this.${field} = ${field};`).join(' ');
  need(growth);
  return shared(
    domain,
    `Data_${domainOf(domain).name}`,
    (name) => `class ${name} {\n  constructor(${fields.join(', ')}) { grow(1); ${body} }\n}`,
  );
}

export function jsLayout(context: Emitting, maker: Constructor): ConstructorLayout {
  if (!context.tested.has(maker.domain) && maker.fields.length < 2) return untagged;
  if (isBare(maker)) {
    const types = [typeOfField(maker), ...(maker.fields === integers.letter ? ['bigint'] : [])];
    return {
      make: ([field]) => field,
      test: (value) => `(${types.map((type) => `typeof ${value} === "${type}"`).join(' || ')})`,
      field: (value) => value,
    };
  }
  const make = (fields: readonly string[]): string =>
    `new ${classOf(context, maker)}(${[maker.tag, ...fields].join(', ')})`;
  const only = (): string => context.shared(maker, `the_${maker.name}`, (name) => `const ${name} = ${make([])};`);
  const field = (value: string, i: number): string => `${value}.f${i}`;
  if (maker.fields === '') return { make: only, test: (value) => `(${value} === ${only()})`, field };
  const mixed = constructorsOf(maker.domain).some(isBare);
  return {
    make,
    test: (value) => `(${mixed ? `typeof ${value} === "object" && ` : ''}${value}.tag === ${maker.tag})`,
    field,
  };
}
