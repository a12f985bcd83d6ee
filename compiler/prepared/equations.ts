// A bundled language's equations, elaborated and derived when the package is built. For a language with heap values, that is
// most of the work of a small run.
import { deriveAction } from '../../implementations/derive';
import { lengthsToTry, operandSorts } from '../../semantics/equation';
import type { Construct, Language } from '../../semantics/language';
import { bundledDefinitions } from '../../semantics/load';
import type { Outline } from '../../semantics/outline';
import { elaborated, sameSorts, type OperandSorts, type Preparation, type RightSide } from '../../semantics/templates';
import { entry, last, lazy } from '../../theories/collections';
import type { Signature } from '../../theories/signature';
import type { Action } from '../../theories/terms/action';
import type { Domains } from '../../theories/terms/sort';
import { Decoder, Encoder, type ActionCode, type Tables } from './codec';

/** Where an action's JSON lies among the bytes after the first line. A run parses only those that it needs. */
type Extent = readonly [start: number, end: number];

/** For operands of these sorts. */
interface Stored {
  readonly sorts: readonly (readonly [source: Domains, target: Domains] | null)[];
  readonly rightSide: Extent;
  readonly outline: Outline;
  readonly constants: readonly (readonly [name: string, domain: Domains])[];
  /** A static action has none. */
  readonly derived?: Extent;
}

/** The first line. */
interface StoreIndex extends Tables {
  readonly equations: Readonly<Record<string, readonly Stored[]>>;
}

const keyOf = ({ isStatic, sort, written }: Construct): string => `${isStatic ? 'static ' : ''}${sort.name} ${written}`;

/** The text that `preparationFrom` reads. */
export function prepared(dynamic: Language): string {
  const encoder = new Encoder();
  const texts: string[] = [];
  let length = 0;
  const encoded = (action: Action): Extent => {
    texts.push(JSON.stringify(encoder.action(action)));
    return [length, (length += last(texts).length)];
  };
  const storedFor = (construct: Construct, language: Language): Stored[] =>
    lengthsToTry(construct, language).flatMap((length) => {
      const sorts = operandSorts(construct, language, length);
      const side = elaborated(language, construct, sorts);
      if (side === undefined) return [];
      return {
        sorts: sorts.map((sort) => (sort ? ([encoder.row(sort.source), encoder.row(sort.target)] as const) : null)),
        rightSide: encoded(side.rightSide()),
        outline: side.outline,
        constants: [...(construct.constants?.() ?? [])].map(([name, domain]) => [name, encoder.row(domain)] as const),
        derived: construct.isStatic ? undefined : encoded(deriveAction(side.rightSide())),
      };
    });
  const entries = [dynamic, ...(dynamic.statics ? [dynamic.statics.language] : [])].flatMap((language) =>
    language.constructs
      .filter(({ unrolled }) => !unrolled)
      .map((construct) => [keyOf(construct), storedFor(construct, language)] as const),
  );
  const store = { ...encoder.tables(), equations: Object.fromEntries(entries) } satisfies StoreIndex;
  return `${JSON.stringify(store)}\n${texts.join('')}`;
}

function opened(
  bytes: Uint8Array,
  signature: Signature,
): (construct: Construct, sorts: OperandSorts) => RightSide | undefined {
  const [base, utf8] = [bytes.indexOf(10) + 1, new TextDecoder()];
  const parsed = (start: number, end: number): unknown => JSON.parse(utf8.decode(bytes.subarray(start, end)));
  const { equations, ...tables } = parsed(0, base) as StoreIndex;
  const decoder = new Decoder(tables, signature);
  const actionAt = ([start, end]: Extent, unused?: readonly string[]): Action =>
    decoder.action(parsed(base + start, base + end) as ActionCode, unused);
  const sortsOf = ({ sorts }: Stored): OperandSorts =>
    sorts.map((sort) => (sort ? { source: decoder.row(sort[0]), target: decoder.row(sort[1]) } : undefined));
  return (construct, sorts) => {
    const found = construct.unrolled
      ? undefined
      : equations[keyOf(construct)]?.find((each) => sameSorts(sortsOf(each), sorts));
    if (found === undefined) return undefined;
    return {
      rightSide: lazy(() => actionAt(found.rightSide)),
      outline: found.outline,
      constants: lazy(() => new Map(found.constants.map(([name, domain]) => [name, decoder.row(domain)]))),
      translated: (translate, unused) =>
        translate === deriveAction && found.derived ? actionAt(found.derived, unused) : undefined,
    };
  };
}

/** `read` gives the text for a bundled language's name in UTF-8, if there is one. It is the build's own, and so is trusted. */
export function preparationFrom(read: (name: string) => Uint8Array | undefined): Preparation {
  const known = new WeakMap<Signature, ReturnType<typeof opened>>();
  return ({ at, name, signature }, construct, sorts) => {
    if (bundledDefinitions.get(name.toLowerCase()) !== at.source) return undefined;
    const find = entry(known, signature, () => {
      const bytes = read(name.toLowerCase());
      return bytes === undefined ? () => undefined : opened(bytes, signature);
    });
    return find(construct, sorts);
  };
}
