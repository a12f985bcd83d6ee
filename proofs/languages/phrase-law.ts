// A law over a language's phrases as a claim. It is tested on phrases, and proved for any actions that they could mean.
import type { Language, Phrase, PhraseLaw } from '../../semantics/language';
import { Construct } from '../../semantics/language';
import { sem } from '../../semantics/sem';
import { parserFor, type Parser } from '../../semantics/syntax/parser';
import { entry, lazy, present, range } from '../../theories/collections';
import { variableCell } from '../../theories/extensions/scope';
import type { Sides } from '../../theories/laws/law';
import { keepsApart } from '../../theories/laws/templates';
import { showAction } from '../../theories/notation/print';
import type { Action } from '../../theories/terms/action';
import { sequenceOf } from '../../theories/terms/build';
import { sameSort } from '../../theories/terms/sort';
import { reject } from '../../theories/text/diagnostic';
import { ifPossible } from '../../theories/text/possible';
import { sourceOf, whole } from '../../theories/text/source';
import { fold, hasPart, operandsOf } from '../../theories/traverse';
import { advice, type Conjecture } from '../conjecture';
import { Choices } from '../generators/choices';
import { Draw, mentionsOf } from '../generators/draw';
import { joinsIn, meeting } from '../generators/joins';
import { PhraseGenerator } from '../generators/phrases';
import { about, scoped } from '../generators/pieces';
import { settleUnder } from '../hiding/settle';
import type { Claim } from '../suite';
import { actionInLaw } from '../testing/written';
import { Instances, settledAsPrograms } from './as-programs';
import { calleeIn } from './callees';
import { demandsOf, meets, unknownsOf, type Phrases } from './conditions';
import { declarersOf, hasEffect, meaningOf } from './effects';
import { Helpers, helpersFor } from './helpers';
import { showPhrase, smallerPhrases } from './phrases';
import { planFor, provisosFor } from './plan';
import { livelyPhrases } from './printed';
import { samplesOf } from './samples';

interface PhraseInstance {
  readonly phrases: Phrases;
  /** The declarations of the definition's own procedures. */
  readonly declarations: ReadonlyMap<string, Action>;
  /** Whether the law stands in a scope that declares again the cells which those procedures use, if one can. */
  readonly nested: boolean;
}

function filled(root: Phrase, parts: Phrases): Phrase {
  return fold<Phrase, Phrase>(root, operandsOf, (phrase, operands) => {
    const name =
      phrase.kind === 'hole' ? phrase.name : phrase.kind === 'token' && phrase.value.unknown ? phrase.value.text : '';
    return parts.get(name) ?? { ...phrase, operands };
  });
}

const parsers = new WeakMap<Language, Parser>();

/** A phrase's text, with brackets only if it would be misread without; nothing if it would be misread even so. */
function readable(phrase: Phrase, language: Language): string | undefined {
  if (phrase.kind !== 'construct') return showPhrase(phrase, language, false);
  const parser = entry(parsers, language, () => parserFor(language, language.program));
  // Each reading has unknown constants of its own, under new numbers.
  const spelled = (read: Phrase): string => showAction(sem(language, read)).replace(/#\d+/g, '');
  const meaning = spelled(phrase);
  const { name: sort } = phrase.construct.sort;
  const inLaw = language.layout !== undefined && sort !== language.program.name;
  const readBack = (text: string): string => spelled(parser(whole(sourceOf('phrase', text)), sort, { inLaw }));
  return [false, true]
    .map((bracketed) => showPhrase(phrase, language, bracketed))
    .find((text) => ifPossible(() => readBack(text)) === meaning);
}

const written = (phrase: Phrase, language: Language): string =>
  readable(phrase, language) ?? showPhrase(phrase, language, true);

/** Whether a law is about heap values, and a program can be just one of its sides. */
function standsAlone({ readings, isStatic }: PhraseLaw, { signature, constructs, program }: Language): boolean {
  const isAll = ({ sort, pattern, operands }: Construct): boolean =>
    sort === program &&
    pattern.every(({ kind }) => kind !== 'terminal') &&
    operands.length === 1 &&
    operands[0].of === readings?.[0].sort;
  return signature.heap === true && !isStatic && constructs.some(isAll);
}

export function phraseClaim(law: PhraseLaw, language: Language): Claim {
  const unknowns = unknownsOf(law);
  const demands = demandsOf(law.conditions, unknowns, language);
  const helpers = lazy(() => new Helpers(language));
  const generator = new PhraseGenerator(language);
  const plainestOf = new Map<string, Phrase[]>();
  const least = (sort: string): Phrase[] =>
    entry(plainestOf, sort, () => range(4).map((i) => generator.phrase(sort, new Draw(new Choices([i, 0]), 0), 0)));

  const meanings = (phrases: Phrases): Action[] =>
    [law.left, law.right].map((side) => sem(language, filled(side, phrases)));
  const needed = (bare: readonly Action[], { declarations }: PhraseInstance): Map<string, Action> =>
    declarations.size === 0 ? new Map() : helpersFor(bare, (name) => declarations.get(name));
  const locals = (declarations: Iterable<Action>, { nested }: PhraseInstance): string[] =>
    nested ? helpers().shadowable([...declarations]) : [];

  function sides(parts: PhraseInstance): Sides {
    if (!meets(demands, parts.phrases, language)) reject('its conditions are never met');
    const bare = meanings(parts.phrases);
    const declarations = [...needed(bare, parts).values()];
    const cells = locals(declarations, parts).map((name) => about(variableCell, name));
    const placed = (side: Action): Action => (cells.length === 0 ? side : scoped([...cells, side]));
    const [left, right] = bare.map((side) => sequenceOf([...declarations, placed(side)]));
    return sameSort(left, right) ? [left, right] : reject('the sides differ in sort');
  }
  const mentions = lazy(() => {
    const own = ifPossible(() => meanings(new Map())) ?? [];
    const { integers, names, reserved, catches } = mentionsOf(own);
    const built = mentionsOf(language.constructs.map((construct) => meaningOf(construct, language))).integers;
    const spelled = (name: string): boolean =>
      [...language.tokens.values()].some(({ name: of, kind }) => kind === 'name' && generator.named(of, name));
    const cells = new Set([...names.values()].flatMap((each) => [...each]).filter(spelled));
    const favoured = [...integers, ...integers, ...built.filter((n) => n < 2n ** 16n)];
    return {
      own: integers,
      loops: own.some((side) => hasPart(side, ({ kind }) => kind === 'fix')),
      joins: joinsIn(own),
      all: { integers: favoured, names: new Map([['cell', cells] as const]), reserved, catches, procedures: [] },
    };
  });
  const unrestricted = [...unknowns].filter(([name, { kind }]) => kind === 'phrase' && !demands.undeclaring.has(name));
  const declarers = lazy(() => new Map(unrestricted.map(([name, { of }]) => [name, declarersOf(of, language)])));
  const mayDeclare = (): boolean => [...declarers().values()].some(({ length }) => length > 0);

  // An effect inside an expression breaks many laws, and can lie deeper than chance would go.
  const effects = lazy(() => language.constructs.filter((construct) => hasEffect(construct, language)));
  function anyPhrase(sort: string, draw: Draw): Phrase {
    const steered = draw.size > 1 && effects().length > 0 && draw.choices.rarely(2);
    const found = steered ? generator.containing(sort, draw.choices.among(effects()), draw) : undefined;
    return found ?? generator.phrase(sort, draw, draw.choices.below(draw.size + 2));
  }

  function generatePhrases(draw: Draw): Phrases {
    const { choices } = draw;
    // A declaration matters only if another phrase uses its name, as small phrases about one cell all do.
    const declaring = mayDeclare() && choices.rarely(2);
    const focused = declaring || (mentions().loops && choices.rarely(2));
    function special(name: string, of: string): Phrase | undefined {
      const own = declarers().get(name) ?? [];
      if (declaring && own.length > 0 && choices.rarely(2)) return generator.containing(of, choices.among(own), draw);
      return focused && !(declaring && choices.rarely(3)) ? samplesOf(language).pick(of, choices) : undefined;
    }
    const phrases = new Map<string, Phrase>();
    for (const [name, { kind, of }] of unknowns) {
      const phrase = kind === 'token' ? generator.token(of, draw, name) : special(name, of);
      phrases.set(name, phrase ?? anyPhrase(of, draw));
    }
    return mentions().joins.length === 0 ? phrases : joined(phrases, choices);
  }

  /** The phrases, with other tokens if those make two joined names one. */
  function joined(phrases: Phrases, choices: Choices): Phrases {
    const tokens = [...phrases].flatMap(([name, token]) =>
      token.kind === 'token' ? [[name, token.value.text] as const] : [],
    );
    const tokenFor = ([name, text]: [string, string]): Phrase | undefined =>
      generator.named(present(unknowns.get(name)).of, text);
    const changed = (names: ReadonlyMap<string, string>): [string, string][] =>
      [...names].filter(([name, text]) => !tokens.some(([other, its]) => other === name && its === text));
    const allowed = (names: ReadonlyMap<string, string>): boolean =>
      keepsApart(demands.distinct, names) && changed(names).every(tokenFor);
    const met = changed(meeting(mentions().joins, new Map(tokens), choices, allowed));
    return new Map([...phrases, ...met.map((pair) => [pair[0], present(tokenFor(pair))] as const)]);
  }

  function where(parts: PhraseInstance): [string, string][] {
    const used = needed(meanings(parts.phrases), parts);
    const cells = locals(used.values(), parts);
    return [
      ...[...parts.phrases].map(([name, phrase]): [string, string] => [name, written(phrase, language)]),
      ...[...used]
        .filter(([name]) => helpers().certain(name) === undefined)
        .map(([name, { operands }]): [string, string] => [`call ${name}`, actionInLaw(operands[0])]),
      ...(cells.length === 0 ? [] : [['local', cells.join(', ')] satisfies [string, string]]),
    ];
  }

  function* smaller(phrases: Phrases): Generator<Phrases> {
    for (const [name, phrase] of phrases) {
      for (const other of smallerPhrases(phrase, present(unknowns.get(name)).of, generator, least))
        yield new Map(phrases).set(name, other);
    }
  }

  const programs: Instances<Phrases> = {
    generate: (draw) => {
      draw.mentions = mentions().all;
      const livelier = ([name, phrase]: [string, Phrase]): [string, Phrase] => {
        const { of } = present(unknowns.get(name));
        const pool = of === law.readings?.[0].sort ? livelyPhrases(of, language) : [];
        return [name, pool.length === 0 || draw.choices.rarely(4) ? phrase : draw.choices.among(pool)];
      };
      return new Map([...generatePhrases(draw)].map(livelier));
    },
    smaller,
    texts: (phrases) =>
      meets(demands, phrases, language)
        ? [law.left, law.right].map((side) => written(filled(side, phrases), language))
        : undefined,
    where: (phrases) => [...phrases].map(([name, phrase]) => [name, written(phrase, language)]),
  };

  const check: Claim['check'] = async (settings) => {
    const conjecture: Conjecture<PhraseInstance> = {
      signature: language.signature,
      integers: mentions().own,
      generate: (draw) => {
        draw.mentions = mentions().all;
        const [phrases, declarations] = [generatePhrases(draw), helpers().drawn(generator, draw)];
        return { phrases, declarations, nested: declarations.size > 0 && draw.choices.rarely(2) };
      },
      callee: calleeIn(language),
      sides,
      *smaller(parts) {
        if (parts.nested) yield { ...parts, nested: false };
        for (const phrases of smaller(parts.phrases)) yield { ...parts, phrases };
      },
      where,
      show: ({ phrases }) => {
        const side = law.isStatic ? 'static ' : '';
        const [left, right] = [law.left, law.right].map((side) => readable(filled(side, phrases), language));
        return left === undefined || right === undefined ? undefined : `${side}[[ ${left} ]] = ${side}[[ ${right} ]]`;
      },
      plan: () => planFor(law, language),
    };
    const asPrograms = standsAlone(law, language)
      ? await settledAsPrograms(programs, conjecture, language, settings)
      : undefined;
    if (asPrograms !== undefined) return asPrograms;
    const finding = await settleUnder(language.lowering, conjecture, settings);
    const provisos = settings.prove && finding.verdict !== 'proved' && ifPossible(() => provisosFor(law, language));
    if (!provisos) return finding;
    const hint = await advice(provisos, (added) => planFor(law, language, added), settings);
    return { ...finding, detail: [finding.detail, hint].filter(Boolean).join('; ') || undefined };
  };
  return { name: law.name, check };
}
