// The stages of compilation, as listings.
import { derive } from '../../compiler/derive';
import { lucidDefinition } from '../../compiler/lucid';
import { targets } from '../../compiler/targets';
import type { DerivedEquation } from '../../implementations/derive';
import { showDerived } from '../../printing/derived';
import type { Language, Phrase } from '../../semantics/language';
import type { Expression } from '../../semantics/lucid/syntax/tree';
import { readKid } from '../../theories/kid/read';
import { Printer } from '../../theories/kid/show';
import { optimiseKid } from '../../theories/kid/strategy';
import { canonical } from '../../theories/kid/sweep';
import { attempt } from '../../theories/text/diagnostic';
import { quote } from '../../theories/text/quoting';
import type { Annotate, Span } from '../../theories/text/source';
import { visit } from '../../theories/traverse';
import type { Range, Workspace } from '../workspace';
import { listingOf, type Listing, type SourceLink } from './listing';
import { languageIn, lucidIn, programIn, sourceIn } from './subject';

export type Stage = 'tree' | 'action' | 'equations' | 'stack' | 'kid' | 'wat' | 'c' | 'js';

/** One line of a tree. A node is a function, so that the trees of two languages can be drawn alike. */
type TreeLine = () => { readonly label: string; readonly at: Span; readonly children: readonly TreeLine[] };

const deepestIndent = 120;

function drawn(root: TreeLine, annotate: Annotate): string {
  const lines: string[] = [];
  visit({ node: root, branch: '', indent: '' }, ({ node, branch, indent }) => {
    const { label, at, children } = node();
    lines.push(branch + annotate(label, at));
    return children.map((child, i) => {
      const [fork, trunk] = i === children.length - 1 ? ['└ ', '  '] : ['├ ', '│ '];
      return { node: child, branch: indent + fork, indent: indent.length < deepestIndent ? indent + trunk : indent };
    });
  });
  return lines.join('\n');
}

const oneLine = (text: string): string => text.replace(/[\s\p{Cc}]+/gu, ' ');

function phraseLabel(phrase: Phrase, name: string): string {
  if (phrase.kind === 'construct') return `${phrase.construct.sort.name} [[ ${oneLine(phrase.construct.written)} ]]`;
  if (phrase.kind !== 'token') return `${name} (${phrase.operands.length})`;
  return `${name} ${phrase.value.quoted ? quote(phrase.value.text) : oneLine(phrase.value.text)}`;
}

const phraseNode =
  (phrase: Phrase, name: string): TreeLine =>
  () => ({
    label: phraseLabel(phrase, name),
    at: phrase.at,
    children: phrase.operands.map((operand, i) =>
      phraseNode(operand, phrase.kind === 'construct' ? phrase.construct.operands[i].of : name),
    ),
  });

const lucidNode =
  (expression: Expression): TreeLine =>
  () => {
    const { at } = expression;
    const children = expression.operands.map(lucidNode);
    switch (expression.kind) {
      case 'constant':
        return { label: String(expression.item), at, children };
      case 'name':
        return { label: expression.name, at, children };
      case 'operation':
        return { label: expression.operator, at, children };
      case 'where': {
        const definitions = expression.definitions.map(({ name, parameters, current, at, body }): TreeLine => {
          const head = parameters.length === 0 ? name : `${name}(${parameters.map((each) => each.name).join(', ')})`;
          return () => ({ label: `${head} ${current ? 'is current' : '='}`, at, children: [lucidNode(body)] });
        });
        return { label: 'where', at, children: children.concat(definitions) };
      }
    }
  };

function treeOf(workspace: Workspace): TreeLine {
  if (workspace.dialect === 'lucid') return lucidNode(lucidIn(workspace).tree.output);
  const language = languageIn(workspace);
  return phraseNode(language.parse(sourceIn(workspace, 'program')), language.program.name);
}

/** Each equation has its origin in every phrase that it compiles. A program that does not parse has none. */
function equations(language: Language, workspace: Workspace): Listing {
  const derived = derive(language);
  const text = showDerived(derived).trimEnd();
  const key = ({ sort, pattern }: Pick<DerivedEquation, 'sort' | 'pattern'>): string => `${sort} ${pattern}`;
  const lines = new Map<string, Range>();
  let to = 0;
  for (const equation of derived) {
    const opening = `comp[[ ${equation.pattern} ]] = `;
    const from = text.indexOf(opening, to);
    const end = text.indexOf('\n', from + opening.length);
    lines.set(key(equation), { from, to: (to = end < 0 ? text.length : end) });
  }

  const origins: SourceLink[] = [];
  attempt(() =>
    visit(language.parse(sourceIn(workspace, 'program')), (phrase) => {
      const construct = phrase.kind === 'construct' ? phrase.construct : undefined;
      const line = construct && lines.get(key({ sort: construct.sort.name, pattern: construct.written }));
      if (line) origins.push({ ...line, source: { from: phrase.at.start, to: phrase.at.end } });
      return phrase.operands;
    }),
  );
  return { text, origins };
}

export function stageOf(workspace: Workspace, stage: Stage, optimised: boolean): Listing {
  if (workspace.dialect === 'kid') {
    const term = (optimised ? optimiseKid : canonical)(readKid(sourceIn(workspace, 'program')));
    return listingOf((annotate) => new Printer(annotate).program(term));
  }
  if (stage === 'tree') return listingOf((annotate) => drawn(treeOf(workspace), annotate));
  if (stage === 'js') return listingOf(() => targets.js(programIn(workspace), optimised));
  if (stage !== 'equations') return listingOf((annotate) => targets[stage](programIn(workspace), optimised, annotate));
  return equations(workspace.dialect === 'lucid' ? lucidDefinition() : languageIn(workspace), workspace);
}
