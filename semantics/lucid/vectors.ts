// Farah nests loops with `latest^-1` and `latest`, in which every variable has a value at each time vector. pLucid has neither,
// so here all the equations become one function, of which `latest^-1` makes a call. The call freezes whatever a `latest` may ask for.
import { showPosition, type Span } from '../../theories/text/source';
import { fold, hasPart, operandsOf } from '../../theories/traverse';
import type { Definition, Expression, Special, Standard } from './syntax/tree';
import { Where } from './syntax/tree';

const isVectorial = (part: Expression): boolean => part.kind === 'operation' && part.operator.startsWith('latest');

/** No program can spell these names. */
const [loop, wanted, outermost] = ['a nested loop', 'what is wanted', 'the outermost loop'];

export function withoutVectors(program: Where): Where {
  if (!program.definitions.some(({ body }) => hasPart(body, isVectorial))) return program;
  const { at } = program;
  const use = (name: string, ...operands: Expression[]): Expression => ({ kind: 'name', name, operands, at });
  const constant = (item: bigint | boolean): Expression => ({ kind: 'constant', item, operands: [], at });
  const apply = (operator: Standard | Special, ...operands: Expression[]): Expression => ({
    kind: 'operation',
    operator,
    operands,
    at,
  });
  const where = (subject: Expression, definitions: Definition[]): Where => ({
    kind: 'where',
    definitions,
    operands: [subject],
    at,
  });
  const equation = (name: string, body: Expression, at: Span): Definition => ({
    name,
    at,
    parameters: [],
    current: false,
    body,
  });

  const [lookedUp, entered]: Definition[][] = [[], []];
  const nameOf = ({ at }: Expression): string => `the operand at ${showPosition(at)}`;
  const outer = (name: string): string => `${name} outside`;
  const rewritten = (body: Expression): Expression =>
    fold<Expression, Expression>(body, operandsOf, (part, operands) => {
      if (part.kind !== 'operation' || !isVectorial(part)) return { ...part, operands };
      const name = nameOf(part);
      (part.operator === 'latest' ? lookedUp : entered).push(equation(name, operands[0], part.at));
      // A vector goes on in zeros.
      return part.operator === 'latest'
        ? apply('if', use(outermost), apply('first', use(name)), use(outer(name)))
        : use(`${name} inside`);
    });
  const definitions = program.definitions.map((definition) => ({ ...definition, body: rewritten(definition.body) }));

  const call = (number: number, passed: (name: string) => Expression): Expression =>
    use(loop, constant(BigInt(number)), constant(number === 0), ...lookedUp.map(({ name }) => passed(name)));
  const entrances = entered.map(({ name, at }, i) => {
    const frozen = lookedUp.map(({ name, at }) => ({ ...equation(name, use(name), at), current: true }));
    return equation(`${name} inside`, where(apply('first', call(i + 1, use)), frozen), at);
  });
  const chosen = entered.reduce(
    (others, { name }, i) => apply('if', apply('eq', use(wanted), constant(BigInt(i + 1))), use(name), others),
    program.operands[0],
  );
  const parameters = [wanted, outermost, ...lookedUp.map(({ name }) => outer(name))].map((name) => ({ name, at }));
  const body = where(chosen, [...definitions, ...lookedUp, ...entered, ...entrances]);
  return where(
    call(0, () => constant(false)),
    [{ ...equation(loop, body, at), parameters }],
  );
}
