// Data in JavaScript. Where a value can be told from the others of its type without a tag, it is just its one field. Any
// other is an object with a tag. All of one type have the same properties, so the engine sees one hidden class.
import { range } from '../../../theories/collections';
import { objectKinds } from '../../../theories/extensions/references';
import { constructorsOf } from '../../../theories/terms/constructors';
import { integers, structureOf, truths, type Constructor } from '../../../theories/terms/domain';
import type { Emitting } from '../../heap-code';
import { untagged, type ConstructorLayout } from '../layout';
import { allocating } from './prelude';

function typeOfField({ fields }: Constructor): string | undefined {
  if (fields === integers.letter || structureOf(fields, 'real')) return 'number';
  return fields === truths.letter ? 'boolean' : structureOf(fields, 'text') && 'string';
}

/** Of the constructors whose fields look alike to the engine, as an integer and a real do, the first goes without a tag. */
function isPrimitive(maker: Constructor): boolean {
  const type = typeOfField(maker);
  return type !== undefined && maker === constructorsOf(maker.domain).find((other) => typeOfField(other) === type);
}

/** Whether it holds one object, and its only rival holds nothing. */
function isNullable({ domain, fields }: Constructor): boolean {
  const all = constructorsOf(domain);
  return all.length === 2 && all.some((it) => it.fields === '') && !!structureOf(fields, ...objectKinds, 'closure');
}

export function jsLayout(context: Emitting, maker: Constructor): ConstructorLayout {
  if (!context.tested.has(maker.domain) && maker.fields.length < 2) return untagged;
  const all = constructorsOf(maker.domain);
  if (all.some(isNullable)) {
    const sign = maker.fields === '' ? '===' : '!==';
    return { ...untagged, make: ([field = 'null']) => field, test: (value) => `(${value} ${sign} null)` };
  }
  if (isPrimitive(maker)) {
    const types = [typeOfField(maker), ...(maker.fields === integers.letter ? ['bigint'] : [])];
    return { ...untagged, test: (value) => `(${types.map((type) => `typeof ${value} === "${type}"`).join(' || ')})` };
  }
  const width = Math.max(...all.map((other) => (isPrimitive(other) ? 0 : other.fields.length)));
  const property = (i: number): string => `d${maker.domain.charCodeAt(0)}_${i}`;
  const literal = (fields: readonly string[]): string =>
    `({ ${[`tag: ${maker.tag}`, ...range(width).map((i) => `${property(i)}: ${fields[i] ?? 0}`)].join(', ')} })`;
  const only = (): string => context.shared(maker, `the_${maker.name}`, (name) => `const ${name} = ${literal([])};`);
  const field = (value: string, i: number): string => `${value}.${property(i)}`;
  if (maker.fields === '') return { make: only, test: (value) => `(${value} === ${only()})`, field };
  // A primitive has no property `tag`.
  return {
    make: (fields) => allocating(context, literal(fields)),
    test: (value) => `(${value}.tag === ${maker.tag})`,
    field,
  };
}
