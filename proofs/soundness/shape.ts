// The outline of a value. That of a static action's result stands for a type, whatever data the definition keeps types in.
import { objectKinds, type HeapObject } from '../../theories/extensions/references';
import type { Constructed } from '../../theories/terms/constructors';
import { elementOf, structureOf, type Datum, type Letter } from '../../theories/terms/domain';

const deepest = 3;

export type Part = readonly [domain: Letter, datum: Datum];

function contentsOf(object: Datum): Part[] {
  return [...elementOf<HeapObject>(object).parts].flatMap(([{ element }, part]) =>
    (part instanceof Map ? [...part.values()].slice(0, 3) : [part]).map((datum): Part => [element, datum as Datum]),
  );
}

/** Numbers are left out, and so are texts of one letter, which are a generated program's own. */
export function shapeOf([domain, datum]: Part, room = deepest): string {
  if (structureOf(domain, 'text')) return /^\D{2,12}$/.test(String(datum)) ? `"${datum}"` : '';
  const all = (parts: readonly Part[], left: number): string =>
    parts
      .map((part) => shapeOf(part, left))
      .filter(Boolean)
      .join();
  if (structureOf(domain, ...objectKinds))
    return [...new Set(contentsOf(datum).map((part) => shapeOf(part, room)))].filter(Boolean).join();
  if (!structureOf(domain, 'data')) return '';
  if (room < 1 / 2) return '_';
  const { maker, fields } = elementOf<Constructed>(datum);
  const parts = fields.map((field, i): Part => [maker.fields[i], field]);
  // A reference alone is mostly a link to the type that a name or an unknown stands for.
  if (parts.length === 1 && structureOf(parts[0][0], 'ref')) return linked(contentsOf(parts[0][1]), room);
  return `${maker.name}(${all(parts, room - 1)})`;
}

function linked([part]: readonly Part[], room: number): string {
  const held = structureOf(part[0], 'data') && elementOf<Constructed>(part[1]);
  const wraps = held && held.fields.length === 1 && structureOf(held.maker.fields, 'data');
  // Links may go round in a circle, so each takes a little room.
  return shapeOf(wraps ? [held.maker.fields, held.fields[0]] : part, room - 1 / 64);
}
