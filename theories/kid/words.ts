// The reserved words of Kid's notation.
import { error, isPrimitive, makeArray, nil, top, type PrimitiveName } from './primitives';
import type { Atom } from './term';

export const constants: ReadonlyMap<string, Atom> = new Map<string, Atom>([
  ['True', true],
  ['False', false],
  ...[nil, error, top, makeArray].map((constant) => [constant.name, constant] as const),
]);

export interface Head {
  readonly form: PrimitiveName | 'lambda' | 'Bool_case' | 'List_case';
  /** What its subscripts say, if it has any. */
  readonly operands?: number;
  readonly outputs?: number;
}

/** What the subscripts of each family of words say. */
const subscripts: Readonly<Record<string, (n?: number, m?: number) => Head>> = {
  Apply: (given = 0) => ({ form: 'Apply_i', operands: given + 2 }),
  Ap: (given = 0, outputs) => ({ form: 'Ap', operands: given + 1, outputs }),
  Make_tuple: (operands) => ({ form: 'Make_tuple', operands }),
  Detuple: (outputs) => ({ form: 'Detuple', outputs }),
  WLoop: (outputs) => ({ form: 'WLoop', outputs }),
  FLoop: (outputs) => ({ form: 'FLoop', outputs }),
  Bool_case: (outputs) => ({ form: 'Bool_case', outputs }),
  List_case: (outputs) => ({ form: 'List_case', outputs }),
  lambda: (operands, outputs) => ({ form: 'lambda', operands, outputs }),
  λ: (operands, outputs) => ({ form: 'lambda', operands, outputs }),
};

const families = Object.keys(subscripts).join('|');
const family = new RegExp(`^(${families})(?:_?(\\d+)(?:_(\\d+))?)?$`);

/** Subscripts as the paper sets them, or as TeX does: `Ap₂,₁`, `Ap_2,1` and `Ap_{2,1}`. */
export const subscripted = new RegExp(
  `(?:${families})(?:_\\{\\d+(?:, *\\d+)?\\}|_?\\d+,\\d+|[₀-₉]+(?:,[₀-₉]+)?)(?=\\s*\\()`,
  'y',
);

/** The spelling of a subscripted word that `headOf` reads. */
export function plainSubscripts(word: string): string {
  return word.normalize('NFKC').replace(/[{} ]/g, '').replace(',', '_');
}

/** The word that opens an expression. A family's subscripts are optional: `Ap`, `Ap2` and `Ap_2_1` are one. */
export function headOf(word: string): Head | undefined {
  if (isPrimitive(word)) return word === 'Apply_i' ? undefined : { form: word };
  const match = family.exec(word);
  if (match === null) return undefined;
  const [n, m] = [match[2], match[3]].map((digits) => (digits === undefined ? undefined : Number(digits)));
  return subscripts[match[1]](n, m);
}

export function isReserved(word: string): boolean {
  return word === 'in' || constants.has(word) || headOf(word) !== undefined;
}
