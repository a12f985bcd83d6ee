// Most small programs end sooner than their code could be made. So a run may first perform the equations as they stand, on the
// machine that performs static actions. If that does not soon end well, the run starts again, compiled.
import type { Language, Phrase } from '../semantics/language';
import { instanceOf } from '../semantics/static/instances';
import { StaticMachine } from '../semantics/static/machine';
import { staticFindings, withoutSugar } from '../semantics/statics';
import { lazy } from '../theories/collections';
import type { Outcome, Setup } from '../theories/model/run';
import { plain } from '../theories/model/scott';
import { orThrow, reject, rejectAll } from '../theories/text/diagnostic';
import { sizeOf } from '../theories/traverse';
import { phraseProgram } from './pipeline';
import type { Program } from './program';

/** These steps take about half as long as compiling a small program. A larger one is seldom brief. */
const most = { steps: 2000, phrases: 2000 };

function runBriefly(language: Language, written: Phrase, setup: Setup): Outcome {
  const { statics } = language;
  const phrase = statics ? withoutSugar(written, language) : written;
  const found = statics && staticFindings(statics, phrase);
  rejectAll(found?.errors ?? []);
  const machine = new StaticMachine(plain, { ...setup, steps: most.steps });
  machine.handed = found?.constants;
  machine.perform(
    instanceOf({ language, counterpart: () => undefined }, phrase) ?? reject('this action must be built'),
  );
  return { values: [], ...machine.memory() };
}

/**
 * A program with heap values that is made only when it is wanted. Its names must have been checked, and it must give no values,
 * and do the same whenever it has the same input.
 */
export function briefProgram(language: Language, phrase: Phrase, shown: Program['shown']): Program {
  const made = lazy(() => orThrow(phraseProgram(language, phrase)));
  if (sizeOf(phrase) > most.phrases) return made();
  return {
    get action() {
      return made().action;
    },
    get resolved() {
      return made().resolved;
    },
    derived: () => made().derived(),
    shown,
    huge: false,
    heap: true,
    briefly: (setup) => runBriefly(language, phrase, setup),
  };
}
