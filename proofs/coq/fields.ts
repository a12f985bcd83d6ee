// The abstract syntax of one construct: what its constructor holds.
import { domainOfTokens } from '../../semantics/equation';
import type { Construct, Group, Language, PatternItem, PhraseSort } from '../../semantics/language';
import { isUnrolled, itemsOf } from '../../semantics/unrolling';
import { present } from '../../theories/collections';
import { integers, structureOf, type Letter } from '../../theories/terms/domain';
import type { Sort } from '../../theories/terms/sort';
import { apply, bare, infix, lambda, type Identifiers, type Gallina } from './gallina';

export type Repeat = Group['repeat'];

/** `name` is the operand's in the equation, and `variable` its identifier in Coq. */
export type Field = { readonly name: string; readonly variable: string } & (
  | { readonly kind: 'phrase'; readonly sort: PhraseSort; readonly repeat?: Repeat }
  /** A number is `spelled` if the equation also uses it as a name or a text. */
  | { readonly kind: 'token'; readonly domain: Letter; readonly spelled: boolean }
  /** What the static side hands to the phrase. */
  | { readonly kind: 'constant' }
  /** A part that braces go through. */
  | { readonly kind: 'part'; readonly repeat: Repeat; readonly fields: readonly Field[] }
);

export type FieldOf<Kind extends Field['kind']> = Extract<Field, { kind: Kind }>;

export const constantField = (name: string, names: Identifiers): Field => ({
  kind: 'constant',
  name,
  variable: `${names.of(name)}_`,
});

/** The operands of a pattern. `asTexts` are those that its equation uses as names or texts. */
export function fieldsOf(
  { pattern, unrolls }: Construct,
  { sorts, tokens }: Language,
  names: Identifiers,
  asTexts: ReadonlySet<string> = new Set(),
): Field[] {
  let parts = 0;
  const within = (items: readonly PatternItem[], repeat?: Repeat): Field[] =>
    items.flatMap((item): Field[] => {
      if (item.kind === 'terminal') return [];
      if (item.kind === 'group') {
        if (!unrolls || !isUnrolled(item)) return within(item.items, item.repeat);
        const name = `part${++parts}`;
        return [{ kind: 'part', name, variable: name, repeat: item.repeat, fields: within(itemsOf(item)) }];
      }
      const own = { name: item.name, variable: `${names.of(item.name)}_` };
      if (item.kind === 'phrase') return [{ ...own, kind: 'phrase', sort: present(sorts.get(item.of)), repeat }];
      const domain = domainOfTokens(present(tokens.get(item.of)));
      return [{ ...own, kind: 'token', domain, spelled: asTexts.has(item.name) && !structureOf(domain, 'text') }];
    });
  return within(pattern);
}

/** Some fields, and those of the parts among them. */
export function allFields(fields: readonly Field[]): Field[] {
  return fields.flatMap((field) => (field.kind === 'part' ? [field, ...allFields(field.fields)] : field));
}

export const sides = ['source', 'target'] as const;

/** Whether the length of a phrase's source, or of its target, is known only with the program. */
export function varies({ sort, repeat }: FieldOf<'phrase'>, side: keyof Sort): boolean {
  return sort[side].includes('*') || (repeat !== undefined && sort[side] !== '');
}

/** A phrase's action within an equation: at the sort that is given, or else at whatever sort it has. */
export function operandTerm(field: FieldOf<'phrase'>, sort?: Sort): Gallina {
  const length = (side: keyof Sort): Gallina =>
    sort === undefined && varies(field, side) ? apply(side, field.variable) : String((sort ?? field.sort)[side].length);
  return apply('Operand', ...sides.map(length), field.variable);
}

/** A function over the fields of one repetition, and over any `more` variables. */
export function overRepetition({ fields }: FieldOf<'part'>, body: Gallina, ...more: string[]): Gallina {
  const variables = fields.map(({ variable }) => variable).join(', ');
  return lambda([fields.length > 1 ? `'(${variables})` : variables || '_', ...more], body);
}

/** The type of a field. `phrase` gives that of its phrases, and `optional` is the type constructor for `?`. */
export function typeOf(field: Field, phrase: (field: FieldOf<'phrase'>) => Gallina, optional: string): Gallina {
  switch (field.kind) {
    case 'phrase':
      return phrase(field);
    case 'token': {
      const own = field.domain === integers.letter ? 'Z' : 'string';
      return field.spelled ? infix('*', own, 'string') : own;
    }
    case 'constant':
      return 'value';
    case 'part': {
      const types = field.fields.map((inner) => typeOf(inner, phrase, optional));
      return apply(field.repeat === '?' ? optional : 'list', types.length === 0 ? 'unit' : infix('*', ...types));
    }
  }
}

/** The parameters of an equation, which takes the actions of its phrases. */
export function parametersOf(fields: readonly Field[]): string {
  return fields.map((field) => ` (${field.variable} : ${bare(typeOf(field, () => 'action', 'list'))})`).join('');
}
