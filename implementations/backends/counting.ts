// Counting without a branch. A processor can seldom foresee a test of an array's element. Where that test only decides
// whether to count, the count is raised by the truth value instead.
//
// The arm may go on into a loop. That loop's own test then comes first, so the element's is reached only if there is a round.
import type { ValueOperatorName } from '../../theories/terms/value-operators';
import { statementsIn, type CountedLoop, type Step } from './counted-loop';
import { applicationsIn, elementOf, computation, isLocation, operatorOf, perform, type Contents } from './formulas';
import { keyOf, writtenBy, type Location, type Operand, type PlannedStatement, type StatementOf } from './statement';

type Harmless = PlannedStatement & StatementOf<'move' | 'compute'>;

const longestArm = 6;

const isHarmless = (step: Step): step is Harmless =>
  step.kind === 'move' || (step.kind === 'compute' && step.safe === true);

/** Nothing in the new statements can fail, so nothing takes over there. */
const noSlots = { settled: 0, above: [] };

/** Statements that run only if a test comes out one way. Otherwise control goes to the label. */
interface Branch {
  readonly test: StatementOf<'unless'>;
  readonly holds: boolean;
  readonly label: number;
  readonly arm: readonly Harmless[];
  readonly after: readonly Step[];
}

function branchAt(test: StatementOf<'unless'>, steps: readonly Step[], place: number): Branch {
  const [first, second] = steps.slice(place + 1);
  const isOwn = (label: number): boolean =>
    statementsIn(steps).filter((it) => 'label' in it && it.label === label).length === 2;
  // The test may only jump over a jump.
  const turned = first?.kind === 'jump' && second?.kind === 'label' && second.label === test.label && isOwn(test.label);
  const rest = steps.slice(place + (turned ? 3 : 1));
  const arm = rest
    .slice(
      0,
      Math.max(
        0,
        rest.findIndex((step) => !isHarmless(step)),
      ),
    )
    .filter(isHarmless);
  return { test, holds: !turned, label: turned ? first.label : test.label, arm, after: rest.slice(arm.length) };
}

/** The statements that do an arm whatever its test says, and then keep what it did only if the test held. */
class Speculated {
  readonly statements: PlannedStatement[] = [];
  readonly truth: Location;
  private readonly address: number;
  /** By key, the registers with what the arm would have assigned. */
  private readonly values = new Map<number, Location>();

  constructor(
    { test, holds, arm }: Branch,
    private readonly spare: () => Location,
  ) {
    const { address, operands, operator } = test;
    [this.address, this.truth] = [address, spare()];
    const base = { address, slots: noSlots, operands, to: this.truth };
    this.statements.push(operator ? { ...base, kind: 'compute', operator } : { ...base, kind: 'move' });
    if (!holds)
      this.statements.push({ ...base, kind: 'compute', operator: computation('not'), operands: [this.truth] });
    for (const statement of arm) {
      const to = spare();
      this.statements.push({ ...statement, slots: noSlots, operands: this.renamed(statement.operands), to });
      this.values.set(keyOf(statement.to), to);
    }
  }

  renamed(operands: readonly Operand[]): Operand[] {
    return operands.map((operand) => (operand.kind !== 'constant' && this.values.get(keyOf(operand))) || operand);
  }

  count(location: Location, sign: '+' | '-', step: Operand): void {
    this.compute(location, sign, this.compute(this.truth, '*', step), location);
  }

  choose(location: Location): void {
    this.count(location, '+', this.compute(this.renamed([location])[0], '-', location));
  }

  /** The end result is a value that fits, so the way there may wrap. */
  private compute(a: Operand, name: ValueOperatorName, b: Operand, to = this.spare()): Location {
    const [{ address }, operator] = [this, computation(name)];
    this.statements.push({ kind: 'compute', address, slots: noSlots, operands: [a, b], operator, to, wraps: true });
    return to;
  }
}

/** The locations that an arm only moves by a constant, by key. */
function countsIn(arm: readonly Harmless[]): Map<number, readonly ['+' | '-', Operand]> {
  const [contents, counts] = [new Map() as Contents, new Map<number, readonly ['+' | '-', Operand]>()];
  for (const statement of arm) {
    const [value, key] = [perform(contents, statement), keyOf(statement.to)];
    const step = operatorOf(value)?.step;
    counts.delete(key);
    if (value?.kind !== 'application' || step === undefined) continue;
    const [from, by = { kind: 'constant' as const, value: 1n }] = value.operands;
    if (isLocation(from, statement.to) && by.kind === 'constant') counts.set(key, [step === 'up' ? '+' : '-', by]);
  }
  return counts;
}

/** The labels that some steps start with. */
function labelsAtStart(steps: readonly Step[]): number[] {
  const [first, ...rest] = steps;
  return first?.kind === 'label' ? [first.label, ...labelsAtStart(rest)] : [];
}

/** The tests that must follow the arm: none if it ends there. Nothing, unless it ends there or with a loop. */
function entryOf({ label, after }: Branch, metered: boolean): StatementOf<'unless'>[] | undefined {
  const [loop, ...rest] = after;
  if (loop?.kind !== 'counted') return labelsAtStart(after).includes(label) ? [] : undefined;
  const [test, labels] = [loop.original[1], labelsAtStart(rest)];
  // A loop counts a step even if it has no round.
  return !metered && test.kind === 'unless' && labels.includes(label) && labels.includes(test.label)
    ? [test]
    : undefined;
}

/** What takes the place of a test and its arm. `contents` has the locations that the round has written so far. */
function converted(
  branch: Branch,
  contents: Contents,
  spare: () => Location,
  metered: boolean,
): PlannedStatement[] | undefined {
  const { test, label, arm } = branch;
  const [counts, tests] = [countsIn(arm), entryOf(branch, metered)];
  const written = new Map(arm.flatMap(writtenBy).map((location) => [keyOf(location), location]));
  // To choose a value that one round hands to the next would be slower than a branch.
  const isBrief = ([key, { kind }]: [number, Location]): boolean =>
    counts.has(key) || kind === 'register' || contents.has(key);
  if (arm.length > longestArm || counts.size === 0 || tests === undefined || ![...written].every(isBrief))
    return undefined;

  const speculated = new Speculated(branch, spare);
  for (const [key, location] of written) {
    const count = counts.get(key);
    if (count) speculated.count(location, ...count);
    else speculated.choose(location);
  }
  const base = { kind: 'unless', label, address: test.address, slots: noSlots } as const;
  const entry = tests.flatMap(({ operator, operands }) => [
    { ...base, operator, operands: speculated.renamed(operands) },
    { ...base, operands: [speculated.truth] },
  ]);
  return [...speculated.statements, ...entry];
}

export function withoutBranches(loop: CountedLoop, spare: () => Location, metered: boolean): CountedLoop {
  const [steps, copy, contents] = [loop.copy, [] as Step[], new Map() as Contents];
  for (let i = 0; i < steps.length; i++) {
    const step = steps[i];
    const value = step.kind === 'counted' ? undefined : perform(contents, step);
    const fetches = value !== undefined && applicationsIn(value).some(elementOf);
    const branch = step.kind === 'unless' && fetches ? branchAt(step, steps, i) : undefined;
    const statements = branch && converted(branch, contents, spare, metered);
    copy.push(...(statements ?? [step]));
    if (branch && statements) i = steps.length - branch.after.length - 1;
  }
  return { ...loop, copy };
}
