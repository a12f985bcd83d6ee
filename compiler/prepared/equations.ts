// A bundled language's equations, elaborated and derived when the package is built. For a language with heap values, that is
// most of the work of a small run.
import { deriveAction } from '../../implementations/derive';
import { fittingSide, lengthsToTry, operandSorts } from '../../semantics/equation';
import type { Construct, Language } from '../../semantics/language';
import { bundledDefinitions } from '../../semantics/load';
import { sameSorts, type Preparation } from '../../semantics/templates';
import { entry, lazy } from '../../theories/collections';
import type { Action } from '../../theories/terms/action';
import type { Domains } from '../../theories/terms/sort';
import { Decoder, Encoder, type DomainCode } from './codec';

/** For operands of these sorts. The actions are JSON within JSON, so that a run parses only those that it needs. */
interface Stored {
  readonly sorts: readonly (readonly [source: Domains, target: Domains] | null)[];
  readonly rightSide: string;
  readonly constants: readonly (readonly [name: string, domain: Domains])[];
  /** A static action has none. */
  readonly derived?: string;
}

interface Store {
  readonly domains: Readonly<Record<string, DomainCode>>;
  readonly equations: Readonly<Record<string, readonly Stored[]>>;
}

const keyOf = ({ isStatic, sort, written }: Construct): string => `${isStatic ? 'static ' : ''}${sort.name} ${written}`;

/** The text that `preparationFrom` reads. */
export function prepared(dynamic: Language): string {
  const encoder = new Encoder();
  const encoded = (action: Action): string => JSON.stringify(encoder.action(action));
  const storedFor = (construct: Construct, language: Language): Stored[] =>
    lengthsToTry(construct, language).flatMap((length) => {
      const sorts = operandSorts(construct, language, length);
      const rightSide = fittingSide(construct, language, sorts);
      if (rightSide === undefined) return [];
      return {
        sorts: sorts.map((sort) => (sort ? ([encoder.row(sort.source), encoder.row(sort.target)] as const) : null)),
        rightSide: encoded(rightSide),
        constants: [...(construct.constants?.() ?? [])].map(([name, domain]) => [name, encoder.row(domain)] as const),
        derived: construct.isStatic ? undefined : encoded(deriveAction(rightSide)),
      };
    });
  const entries = [dynamic, ...(dynamic.statics ? [dynamic.statics.language] : [])].flatMap((language) =>
    language.constructs
      .filter(({ unrolled }) => !unrolled)
      .map((construct) => [keyOf(construct), storedFor(construct, language)] as const),
  );
  return JSON.stringify({ domains: encoder.domains, equations: Object.fromEntries(entries) } satisfies Store);
}

/** `read` gives the text for a bundled language's name, if there is one. It is the build's own, and so is trusted. */
export function preparationFrom(read: (name: string) => string | undefined): Preparation {
  const opened = new WeakMap<object, { store?: Store; decoder?: Decoder }>();
  return ({ at, name, signature }, construct, given) => {
    const { store, decoder } = entry(opened, signature, () => {
      const text = bundledDefinitions.get(name.toLowerCase()) === at.source ? read(name.toLowerCase()) : undefined;
      const store = text === undefined ? undefined : (JSON.parse(text) as Store);
      return { store, decoder: store && new Decoder(store.domains, signature) };
    });
    if (store === undefined || decoder === undefined || construct.unrolled) return undefined;
    const fits = ({ sorts }: Stored): boolean =>
      sameSorts(
        sorts.map((sort) => (sort ? { source: decoder.row(sort[0]), target: decoder.row(sort[1]) } : undefined)),
        given,
      );
    const { rightSide, constants = [], derived } = store.equations[keyOf(construct)]?.find(fits) ?? {};
    if (rightSide === undefined) return undefined;
    const code = lazy(() => (derived === undefined ? undefined : decoder.action(JSON.parse(derived))));
    return {
      rightSide: decoder.action(JSON.parse(rightSide)),
      constants: lazy(() => new Map(constants.map(([name, domain]) => [name, decoder.row(domain)]))),
      translated: (translate) => (translate === deriveAction ? code() : undefined),
    };
  };
}
