import { derive } from '../../compiler/derive';
import { deriveAction } from '../../implementations/derive';
import { showCode } from '../../printing/derived';
import { operandSorts } from '../../semantics/equation';
import { bundledDefinition, loadLanguage } from '../../semantics/load';
import { stackSignature } from '../../theories/bundled';
import { runModel } from '../../theories/model/scott';
import { readAction } from '../../theories/notation/read-action';
import { hole } from '../../theories/terms/build';
import { valueHole } from '../../theories/terms/value';
import { sourceOf } from '../../theories/text/source';
import { action } from '../support/notation';
import { observe } from '../support/routes';

const L = loadLanguage(bundledDefinition('l'));

// Mosses, Table 9, row by row. The paper has no brackets in the row for let, which is ill sorted without them.
const table9 = `
continue = skip
Id := AExp = comp[[AExp]] → update(Id)
if BExp then Cmd1 else Cmd2 = comp[[BExp]] → tt? comp[[Cmd1]] / ff? comp[[Cmd2]]
Cmd1 ; Cmd2 = comp[[Cmd1]] ; comp[[Cmd2]]
while BExp do Cmd = fix a. comp[[BExp]] → tt? comp[[Cmd]] ; a / ff? skip
Int = Int!
Id = contents(Id)
aop1 AExp = comp[[AExp]] → aop1
AExp1 aop2 AExp2 = comp[[AExp1]] → comp[[AExp2]] → aop2
if BExp then AExp1 else AExp2 = comp[[BExp]] → tt? comp[[AExp1]] / ff? comp[[AExp2]]
Cmd result AExp = comp[[Cmd]] ; comp[[AExp]]
let Id be AExp1 in AExp2 = contents(Id) → (comp[[AExp1]] → update(Id) ; comp[[AExp2]] → switch → update(Id))
bconst = bconst!
prop AExp = comp[[AExp]] → prop
AExp1 rel AExp2 = comp[[AExp1]] → comp[[AExp2]] → rel
not BExp = comp[[BExp]] → tt? ff! / ff? tt!
BExp1 and BExp2 = comp[[BExp1]] → tt? comp[[BExp2]] / ff? ff!
BExp1 or BExp2 = comp[[BExp1]] → tt? tt! / ff? comp[[BExp2]]`;

const families = {
  aop1: ['-', 'pr', 'su'],
  aop2: ['+', '-', '*'],
  bconst: ['tt', 'ff'],
  prop: ['even'],
  rel: ['<=', '>=', 'eq'],
};

test("L's derived compiler is Table 9", () => {
  const rows = table9
    .trim()
    .split('\n')
    .flatMap((row) => {
      const [family, members] = Object.entries(families).find(([name]) => row.includes(name)) ?? ['', ['']];
      return members.map((member) => (family === '' ? row : row.replaceAll(family, member)));
    });
  const typed = rows.map((row) => {
    // As an action of T, the minus of one operand is written neg.
    const [pattern, right] = row.replace(/^(- AExp = .*)-$/, '$1neg').split(' = ');
    const construct = L.constructs.find(({ written }) => written === pattern) ?? L.constructs[0];
    const sorts = operandSorts(construct, L, 1);
    const actions = new Map(
      construct.operands.flatMap(({ name }, i) => (sorts[i] ? [[name, hole(name, sorts[i])]] : [])),
    );
    const assignment = { actions, values: new Map([['Int', valueHole('Int', 'Z')]]) };
    return [pattern, showCode(readAction(sourceOf('table', right), { signature: stackSignature, assignment }))];
  });
  expect(Object.fromEntries(derive(L).map(({ pattern, code }) => [pattern, showCode(code)]))).toEqual(
    Object.fromEntries(typed),
  );
});

test.each([
  't. z1. z2. (z2! ; t! ; z1! ; z2!) >-[2] z3. t1. t1! >- tt? (z3 - z1)! / ff? z2!',
  't. z1. z2. z2! >- fix a[Z -> Z T]. z. (z <= 0)! >- tt? z1! ; t! / ff? (pr z)! >- a >- z3. t1. (z3 * z1 - z)! ; (not t1)!',
])('each rewrite of %s keeps its meaning', (text) => {
  const meaning = (stage: ReturnType<typeof action>) =>
    observe((setup) => runModel(stage, setup), { values: [true, 5n, 3n] });
  const stages: unknown[] = [];
  deriveAction(action(text), (_, stage) => stages.push(meaning(stage)));
  expect(stages.length).toBeGreaterThan(20);
  expect(stages).toEqual(stages.map(() => meaning(action(text))));
});

test('an equation may have 200 live variables', () => {
  const names = Array.from({ length: 200 }, (_, i) => `z${i}`);
  const text = `${names.map((name, i) => `${i}! >- ${name}. `).join('')}(${names.map((name, i) => `${name} * ${i}`).join(' - ')})!`;
  const derived = deriveAction(action(text));
  expect([derived.binds, ...runModel(derived).values.map(String)]).toEqual([false, '-2646700']);
});
