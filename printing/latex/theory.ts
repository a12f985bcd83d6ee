// A theory, like Mosses's Table 2.
import { isWritten } from '../../theories/abstract/theory';
import { Signature } from '../../theories/signature';
import type { Theory } from '../../theories/theory';
import { aligned, document, row as line, macro, type Table } from './document';
import { prose } from './escape';
import { implementationTable, namedLines } from './implementation';
import { lawLines } from './laws';
import { condition, formula, variable } from './notation';
import { dataOf, signatureOf, type OperatorRow } from './signature';

const sorts = (variables: boolean): string[] =>
  [
    ['A', 'actions, with source $\\sigma A$ and target $\\tau A$'],
    ['Y', 'variables over actions, with source $\\sigma Y$ and target $\\tau Y$'],
    ['V', 'values, with domain $\\delta V$'],
    ...(variables ? [['X', 'variables over values, with domain $\\delta X$']] : []),
  ].map(([letter, meaning]) => macro('semline', `\\makebox[1.5em][l]{$${letter}$}\\text{${meaning}}`));

function row({ forms, source, target, conditions }: OperatorRow, value: boolean, theory: Theory): string {
  const [shown, where] = [forms.map((form) => formula(form, value, theory)), conditions.map(condition)];
  const [left, right] = [shown, where].map((items) => items.join('\\semcomma\\; '));
  return macro('semoperator', left, condition(source), condition(target), right);
}

export function dataLines(signature: Signature): string[] {
  return dataOf(signature).map(([name, alternatives]) =>
    line(variable(name), '{=}', alternatives.map(condition).join(' \\penalty0\\;\\mid\\; ')),
  );
}

export function theoryTable(theory: Theory): Table {
  const { actions, values } = signatureOf(theory);
  const columns = (...titles: string[]): string =>
    `${macro('semoperator', ...titles.map((title) => `\\text{\\itshape ${title}}`))}\\nobreak`;
  const laws = theory.laws().flatMap((law) => lawLines(law, (text) => formula(text, false, theory)));
  const lines = [
    macro('semheading', 'sorts \\mdseries(domains: Z, the integers, and T, the truth values)'),
    ...sorts(theory.variables),
    ...aligned(dataLines(theory)),
    macro('semheading', 'operators'),
    columns('actions', 'source', 'target', 'where'),
    ...actions.map((each) => row(each, false, theory)),
    '\\smallskip',
    columns('values', '', 'domain', 'where'),
    ...values.map((each) => row(each, true, theory)),
    ...namedLines(isWritten(theory) ? theory.actions : []),
    ...(laws.length === 0 ? [] : [macro('semheading', 'equations'), ...aligned(laws)]),
  ];
  return { caption: `The theory ${prose(theory.name).replace(/'$/, () => "$'$")}`, lines };
}

export function typesetTheories(theories: readonly Theory[]): string {
  const implementations = (theory: Theory): Table[] =>
    isWritten(theory) ? theory.implementations.map((each) => implementationTable(theory, each)) : [];
  return document(theories.flatMap((theory) => [theoryTable(theory), ...implementations(theory)]));
}
