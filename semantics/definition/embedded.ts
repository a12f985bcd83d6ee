// A definition in TypeScript. The types of an equation's operands are read off its pattern.
import { semanticSignature } from '../../theories/bundled';
import type { Elaboration } from '../../theories/notation/elaborate';
import { readWholeForm } from '../../theories/notation/read-action';
import type { Action } from '../../theories/terms/action';
import type { Domains } from '../../theories/terms/sort';
import type { Typed, TypedValue } from '../../theories/terms/typed';
import { reject } from '../../theories/text/diagnostic';
import { sourceOf, whole } from '../../theories/text/source';
import type { Comment, Language, Option, Rank } from '../language';
import { noDeclarations, type EquationText, type Word } from './declarations';
import { define } from './define';

type SortTable = Readonly<Record<string, readonly [source: Domains, target: Domains]>>;
type ActionOfSort<Sort extends SortTable[string]> = Typed<Sort[0], Sort[1]>;

type WordsOf<Pattern extends string> = Pattern extends `${infer First} ${infer Rest}` ? First | WordsOf<Rest> : Pattern;
type Mark = 0 | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9 | "'";
type Unmarked<Name extends string, M = Mark> = M extends Mark
  ? Name extends `${infer Stem}${M}`
    ? Stem
    : never
  : never;
type Stem<Name extends string> = [Unmarked<Name>] extends [never] ? Name : Stem<Unmarked<Name>>;
type Unlisted<W extends string> = W extends `${infer Name}${',' | ';'}${'*' | '+'}`
  ? Name
  : W extends `${infer Name}${'*' | '+' | '?'}`
    ? Name
    : W;

type OperandOf<Of, S extends SortTable> = Of extends keyof S
  ? ActionOfSort<S[Of]>
  : Of extends 'Int' | 'Char'
    ? TypedValue<'Z'>
    : string;

/** An `Id` or a `String` comes as a placeholder, to be handed to `contents`, `writeText` and the like as it is. */
type OperandsOf<Pattern extends string, S extends SortTable> = {
  readonly [
    Name in Unlisted<WordsOf<Pattern>> as Stem<Name> extends keyof S | 'Id' | 'Int' | 'String' | 'Char' ? Name : never
  ]: OperandOf<Stem<Name>, S>;
};

/** States one equation. Its meaning is a function of the operands, or a right side in the notation. */
type Equate<S extends SortTable> = <Sort extends keyof S & string, Pattern extends string>(
  sort: Sort,
  pattern: Pattern,
  meaning: string | ((operands: OperandsOf<Pattern, S>) => NoInfer<ActionOfSort<S[Sort]>>),
  rank?: `${Rank['side']} ${number}`,
) => void;

export interface LanguageDescription<S extends SortTable> {
  readonly name: string;
  readonly extends?: Language;
  /** Each sort's source and target, such as `['', 'Z']`. An inherited sort is listed again to give it its type. */
  readonly sorts: S;
  readonly program?: keyof S & string;
  readonly brackets?: readonly (readonly [open: string, close: string])[];
  readonly comments?: readonly Comment[];
  readonly options?: readonly Option[];
  readonly equations: (equation: Equate<S>) => void;
}

function operandsOf({ assignment: { names, values, actions } }: Elaboration): never {
  const placeholders = [...(names?.keys() ?? [])].map((name) => [name, name]);
  // The types of the operands were checked against the pattern where the equation was written.
  return Object.fromEntries([...placeholders, ...(values ?? []), ...(actions ?? [])]) as never;
}

export function describedLanguage<const S extends SortTable>(description: LanguageDescription<S>): Language {
  const { name, extends: parent } = description;
  const word = (text: string): Word => ({ text, at: whole(sourceOf(name, text)) });
  const signature = parent?.signature ?? semanticSignature;
  const equations: EquationText[] = [];
  description.equations((sort, pattern, meaning, rank) => {
    const [side, level] = rank?.split(' ') ?? [];
    const { at } = word(pattern);
    equations.push({
      sort: { text: sort, at },
      pattern: at,
      rank: rank && { side: side as Rank['side'], level: Number(level) },
      overrides: false,
      right:
        typeof meaning === 'string'
          ? {
              kind: 'form',
              form: () => readWholeForm(word(meaning).at, signature),
              entry: word(`${pattern} ${meaning}`).at,
            }
          : { kind: 'function', meaning: (context): Action => meaning(operandsOf(context)) },
      at,
    });
  });

  const sorts = Object.entries(description.sorts).flatMap(([sort, [source, target]]) => {
    const { at } = word(sort);
    if (!/^([ZT]\*?)* ([ZT]\*?)*$/.test(`${source} ${target}`))
      reject('a source or a target is a string of Z and T', at);
    const inherited = parent?.sorts.get(sort);
    return inherited?.source === source && inherited.target === target ? [] : [{ name: sort, source, target, at }];
  });
  return define(
    {
      ...noDeclarations(word(name), signature),
      program: description.program === undefined ? undefined : word(description.program),
      brackets: (description.brackets ?? []).map(([open, close]) => ({ open, close })),
      comments: [...(description.comments ?? [])],
      options: [...(description.options ?? [])],
      sorts,
      equations,
    },
    parent,
  );
}
