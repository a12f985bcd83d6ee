// `uses Counter by Up`: the theories that a definition is written over, and how they come down to S.
import { chainOf, type Choose, type Link } from '../../theories/abstract/chain';
import { hiddenNamesIn, loweringOf, type Lowering } from '../../theories/abstract/lowering';
import { implementationNamed, isWritten, type Implementation } from '../../theories/abstract/theory';
import type { Action } from '../../theories/terms/action';
import { fill } from '../../theories/terms/fill';
import { spellingOf, type SubjectParts } from '../../theories/terms/spelling';
import { operationsIn } from '../../theories/terms/subjects';
import { reject } from '../../theories/text/diagnostic';
import { isBundled } from '../../theories/text/source';
import { alternatives } from '../../theories/text/wording';
import type { Theory } from '../../theories/theory';
import { sampleOf } from '../equation';
import type { Construct, Use, Vocabulary } from '../language';
import { standardTokens } from '../syntax/token-classes';
import type { UseText, Word } from './declarations';
import { operandNamed } from './pattern';

/** What a definition says of a theory replaces what its parent does. */
export function usesOf(
  texts: readonly UseText[],
  inherited: readonly Use[],
  theoryNamed: (word: Word) => Theory,
): Use[] {
  const own: Use[] = [];
  for (const { theory: word, by } of texts) {
    const theory = inherited.find((use) => use.theory.name === word.text)?.theory ?? theoryNamed(word);
    if (theory.stack) reject(`${theory.name} is a stack theory, but a definition is written over S`, word.at);
    if (!isWritten(theory)) {
      if (by !== undefined) reject(`${theory.name} is bundled, and needs no implementation`, by.at);
      continue;
    }
    if (own.some((use) => use.theory === theory)) reject(`${theory.name} is used already`, word.at);
    const earlier = inherited.find((use) => use.theory === theory)?.by;
    own.push({ theory, by: by ? implementationNamed(theory, by) : earlier, at: by?.at ?? word.at });
  }
  return [...inherited.filter(({ theory }) => !own.some((use) => use.theory === theory)), ...own];
}

/** A theory with just one implementation needs no `by`. */
export function choosing(uses: readonly Use[]): Choose {
  return (theory, options): Implementation | undefined => {
    const use = uses.find((other) => other.theory === theory);
    if (use?.by !== undefined) return use.by;
    if (options.length === 1 || theory.declared.length === 0) return options.length === 1 ? options[0] : undefined;
    const at = (use ?? uses[uses.length - 1]).at;
    if (options.length === 0) reject(`${theory.name} has no implementation, so its operators have no meaning`, at);
    const lines = options.map(({ name }) => `"uses ${theory.name} by ${name}"`);
    return reject(`${theory.name} has several implementations; write ${alternatives(lines)}`, at);
  };
}

export function chainFor(uses: readonly Use[], inherited: readonly Use[]): Link[] {
  const chain = chainOf(
    uses.map(({ theory }) => theory),
    choosing(uses),
  );
  for (const { theory, by, at } of uses.filter((use) => !inherited.includes(use))) {
    if (by === undefined || chain.some(({ implementation }) => implementation === by)) continue;
    reject(
      `${by.name} cannot be used: the implementation of a theory that extends ${theory.name} has settled that`,
      at,
    );
  }
  return chain;
}

/** The names that an equation may have with a `#` in them: its own, and any that a token of a program may spell. */
function namesIn(construct: Construct, names: Vocabulary): SubjectParts[] {
  const tokens = construct.operands.filter(({ kind }) => kind === 'token');
  const open: Action = fill(sampleOf(construct, names).meaning, {
    action: () => undefined,
    token: (text) => (tokens.some(({ name }) => name === text) ? { text, quoted: false, unknown: true } : undefined),
  });
  const isPlain = (text: string): boolean =>
    tokens.some(
      ({ name, of }) =>
        name === text && (of === 'Id' || of === 'Int') && names.tokens.get(of) === standardTokens.get(of),
    );
  const spelled = operationsIn(open).filter(
    ({ operator, indices }) =>
      operator.subject !== 'text' &&
      indices.some(({ text, quoted, unknown }) => (unknown ? !isPlain(text) : quoted && text.includes('#'))),
  );
  return [...hiddenNamesIn([open]), ...spelled.map(({ indices }) => spellingOf(indices))];
}

export function loweringFor(
  chain: readonly Link[],
  constructs: readonly Construct[],
  names: Vocabulary,
): Lowering | undefined {
  if (chain.every(({ implementation }) => implementation === undefined)) return undefined;
  const isAllBundled = constructs.every(({ at }) => isBundled(at.source));
  return loweringOf(chain, {
    // The tests check that the bundled definitions keep clear of the bundled implementations.
    names: (isAllBundled ? [] : constructs).flatMap((construct) => namesIn(construct, names)),
    isOperand: (word) => operandNamed(word, names) !== undefined,
  });
}
