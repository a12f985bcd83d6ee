import { fold, visit } from '../../theories/traverse';
import type { Span } from '../../theories/text/source';
import type { Phrase } from '../language';
import type { Lexeme } from './lexer';
import type { Production } from './production';

export interface Derivation {
  readonly production: Production;
  readonly parts: readonly Tree[];
}

/** The ways in which one nonterminal derives one stretch of the text. */
export interface Branch {
  readonly start: number;
  readonly end: number;
  /** That of its first lexeme. */
  readonly order: number | undefined;
  derivations: Derivation[];
  /** Once every parse must go through it, its phrase takes the place of its derivations, which need far more memory. */
  phrase: Phrase | undefined;
}

export type Tree = Lexeme | Branch;

const noParts: readonly Tree[] = [];

export const isBranch = (tree: Tree): tree is Branch => 'derivations' in tree;

/** Whether a derivation comes down to a pair of brackets, and whether it does so without passing a construct. */
function bracketing({ production, parts }: Derivation): 'own' | 'inner' | undefined {
  if (production.brackets) return 'own';
  const [only] = parts;
  const below = parts.length === 1 && isBranch(only) ? only.derivations.map(bracketing) : [];
  if (!below.includes('own') && !below.includes('inner')) return undefined;
  return production.construct === undefined && below.includes('own') ? 'own' : 'inner';
}

/** The derivations that differ as phrases. It makes no difference at which sort a pair of brackets is read. */
export function readings({ derivations }: Branch): readonly Derivation[] {
  if (derivations.length === 1 || !derivations.some((derivation) => bracketing(derivation) === 'own'))
    return derivations;
  return derivations.filter((derivation) => bracketing(derivation) !== 'inner');
}

/** The shortest of these, or of the branches beneath them, that has two readings. */
export function smallestAmbiguity(roots: readonly Branch[]): Branch | undefined {
  const seen = new Set<Branch>();
  let smallest: Branch | undefined;
  for (const root of roots) {
    visit<Tree>(root, (tree) => {
      if (!isBranch(tree) || tree.phrase !== undefined || seen.has(tree)) return [];
      const ways = readings(tree);
      if (ways.length === 1) return ways[0].parts;
      seen.add(tree);
      if (smallest === undefined || tree.end - tree.start < smallest.end - smallest.start) smallest = tree;
      return ways.flatMap(({ parts }) => parts);
    });
  }
  return smallest;
}

/** The phrase of a tree's first reading. A list grows in place, unless the tree is `shared` with another reading. */
export function phraseOf(
  root: Tree,
  within: Span,
  leaf: (lexeme: Lexeme, at: Span) => Phrase | undefined,
  shared = false,
): Phrase | undefined {
  return fold<Tree, Phrase | undefined>(
    root,
    (tree) => (isBranch(tree) && tree.phrase === undefined ? readings(tree)[0].parts : noParts),
    (tree, parts) => {
      const settled = isBranch(tree) ? tree.phrase : undefined;
      if (settled !== undefined) return shared ? { ...settled, operands: [...settled.operands] } : settled;
      const at = { source: within.source, start: tree.start, end: tree.end };
      return isBranch(tree) ? readings(tree)[0].production.build(parts, at) : leaf(tree, at);
    },
  );
}
