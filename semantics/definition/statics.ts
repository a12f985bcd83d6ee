// The static side of a definition: a second sort for each sort of phrases, and a second action for each construct.
import { entry, lazy, present, reachable } from '../../theories/collections';
import { IO } from '../../theories/extensions/io';
import { clock } from '../../theories/extensions/reals';
import { hand } from '../../theories/extensions/statics';
import { write } from '../../theories/extensions/texts';
import { subjectOf } from '../../theories/terms/action';
import { sequenceOf } from '../../theories/terms/build';
import { constructorsOf } from '../../theories/terms/constructors';
import { integers, structureOf, truths, type Letter } from '../../theories/terms/domain';
import { command, showDomains, showSort } from '../../theories/terms/sort';
import { operationsIn } from '../../theories/terms/subjects';
import { attempt, attemptEach, reject, rejectAll } from '../../theories/text/diagnostic';
import { isBundled, showPosition } from '../../theories/text/source';
import { partsOf } from '../../theories/traverse';
import { fitsSort, lengthsToTry, operandSorts, sampleOf, statedSide } from '../equation';
import type { Construct, Language, StaticSide, Vocabulary } from '../language';
import { allInTurn, statedAmong, statedOf, unrolledLike } from '../unrolling';
import { sortNamed } from './construct';
import type { Declarations, EquationText } from './declarations';
import { samplesOf } from './parts';
import { constructKey, statedKey } from './pattern';

/** A sort that has no static sort of its own has `() -> ()`. */
export function staticNames(own: Declarations, names: Vocabulary, parent?: Language): Vocabulary {
  const inherited = parent?.statics?.language.sorts;
  const sorts = new Map(
    [...names.sorts].map(([name, sort]) => [name, inherited?.get(name) ?? { ...sort, ...command }]),
  );
  own.staticSorts.forEach((sort, i) => {
    sortNamed({ text: sort.name, at: sort.at }, names);
    const { source, target } = present(sorts.get(sort.name));
    if (source + target !== '' || own.staticSorts.slice(0, i).some(({ name }) => name === sort.name))
      reject(`${sort.name} has a static sort already`, sort.at);
    sorts.set(sort.name, sort);
  });
  return { sorts, tokens: names.tokens };
}

/** An heir's static action replaces the one that it inherits. */
export function writtenStatics(
  own: Declarations,
  read: (equation: EquationText) => Construct,
  parent?: Language,
): Map<string, Construct> {
  const written = new Map(parent?.statics?.written);
  const [errors] = attemptEach(own.staticEquations, (equation) => {
    const construct = read(equation);
    const earlier = written.get(constructKey(construct));
    if (earlier?.at.source === construct.at.source)
      reject(`this construct has a static action already, at ${showPosition(earlier.at)}`, equation.at);
    written.set(constructKey(construct), construct);
  });
  return (rejectAll(errors), written);
}

const canSpell = (root: Letter): boolean =>
  [...reachable([root], (domain) => constructorsOf(domain).flatMap(({ fields }) => [...fields]))].every(
    (domain) => domain === integers.letter || domain === truths.letter || structureOf(domain, 'real', 'text', 'data'),
  );

export function constantsOf(construct: Construct, names: Vocabulary): () => Map<string, Letter> {
  return lazy(() => {
    const constants = new Map<string, Letter>();
    if (construct.mayHand?.() === false) return constants;
    const { meaning } = sampleOf(samplesOf(construct, names)[0], names);
    for (const use of operationsIn(meaning).filter(({ operator }) => operator === hand)) {
      const [name, { source, at }] = [subjectOf(use), use];
      if (construct.operands.some((operand) => operand.name === name))
        reject(`${name} is an operand, so it cannot name a constant`, at);
      if (!canSpell(source))
        reject(
          `a constant is a number, a truth value, a text, or data of those; but this is of ${showDomains(source)}`,
          at,
        );
      if ((constants.get(name) ?? source) !== source) reject(`the constant ${name} has two domains`, at);
      constants.set(name, source);
    }
    return constants;
  });
}

/** Without a static action of its own, a construct performs those of its operands in turn. */
function byDefault(construct: Construct, names: Vocabulary): Construct {
  const phrases = construct.operands.filter(({ kind }) => kind === 'phrase');
  return {
    ...construct,
    sort: present(names.sorts.get(construct.sort.name)),
    isStatic: true,
    constants: undefined,
    meaning: ({ actions }) =>
      actions?.get(allInTurn) ?? sequenceOf(phrases.map(({ name }) => present(actions?.get(name)))),
  };
}

function checkFits(construct: Construct, names: Vocabulary, isWritten: boolean): void {
  const sides = lengthsToTry(construct, names).map((length) =>
    attempt(() => statedSide(construct, names, operandSorts(construct, names, length))),
  );
  const fitting = sides.filter((side) => side._tag === 'Right' && fitsSort(side.right, construct.sort));
  if (isWritten ? fitting.length > 0 : fitting.length === sides.length) return;
  const { sort, written, at } = statedOf(construct);
  reject(
    `${sort.name} [[ ${written} ]] needs a ${isWritten ? 'new ' : ''}static action, of sort ${showSort(sort).replaceAll(' *', '*')}`,
    at,
    `Write one after the word static, at the end of its equation or as: static ${sort.name} [[ ${written} ]] = …`,
  );
}

const worldly: readonly unknown[] = [...Object.values(IO.own), write, clock];

function checkSilent(construct: Construct, names: Vocabulary): void {
  const use = operationsIn(sampleOf(construct, names).meaning).find(({ operator }) => worldly.includes(operator));
  if (use !== undefined)
    reject(
      `a static action has no input or output, so it cannot use ${use.operator.name}`,
      use.at,
      'To show something, use warn.',
    );
}

/** Sugar with a static action of its own skips those of the constructs that it stands for, and so what they hand. */
function checkUnhanded({ sugar, at }: Construct): void {
  for (const part of partsOf(present(sugar).phrase())) {
    if (part.kind !== 'construct') continue;
    const [name] = part.construct.constants?.().keys() ?? [];
    if (name !== undefined)
      reject(
        `this sugar cannot have a static action of its own, since only that of [[ ${part.construct.written} ]] hands it ${name}`,
        at,
      );
    if (part.construct.sugar !== undefined) checkUnhanded({ ...part.construct, at });
  }
}

export function staticSideOf(
  dynamic: Language,
  names: Vocabulary,
  written: ReadonlyMap<string, Construct>,
  own: Declarations,
): StaticSide {
  const keys = new Set(dynamic.constructs.map(statedKey));
  for (const [key, { at }] of written)
    if (!keys.has(key)) reject('no equation has the pattern of this static action', at);
  const [counterparts, unrolled] = [new Map<Construct, Construct>(), new WeakMap<Construct, Construct>()];
  for (const construct of statedAmong(dynamic.constructs)) {
    const found = written.get(constructKey(construct));
    if (found !== undefined)
      counterparts.set(construct, {
        ...found,
        rank: construct.rank,
        unrolls: construct.unrolls,
        sort: present(names.sorts.get(found.sort.name)),
      });
    else if (construct.sugar === undefined) counterparts.set(construct, byDefault(construct, names));
  }
  const counterpart = (construct: Construct): Construct | undefined => {
    const stated = counterparts.get(statedOf(construct));
    return stated && construct.unrolled ? entry(unrolled, construct, () => unrolledLike(construct, stated)) : stated;
  };
  const constructs = dynamic.constructs.flatMap((construct) => counterpart(construct) ?? []);
  const program = present(names.sorts.get(dynamic.program.name));
  if (program.source !== '')
    reject(`a program is given no values, but ${program.name} has the static sort ${showSort(program)}`, program.at);
  if (!isBundled(own.name.at.source))
    rejectAll(
      attemptEach([...counterparts.values()], (stated) => {
        for (const each of constructs.filter((other) => statedOf(other) === stated)) {
          checkFits(each, names, written.has(statedKey(each)));
          checkSilent(each, names);
        }
      })[0],
    );
  for (const construct of counterparts.keys()) if (construct.sugar !== undefined) checkUnhanded(construct);
  const language = Object.create(
    dynamic,
    Object.getOwnPropertyDescriptors({ ...names, constructs, program, statics: undefined }),
  );
  return { language, counterpart, written };
}
