import { emitC } from '../implementations/backends/c/emit';
import { standaloneJs } from '../implementations/backends/js/standalone';
import { assemble } from '../implementations/backends/wasm/assemble';
import { standaloneModule } from '../implementations/backends/wasm/module';
import { showWat } from '../implementations/backends/wasm/text';
import { imp } from '../implementations/imp';
import { optimise, showAsKid } from '../implementations/optimiser';
import { stackLines } from '../implementations/stack/print';
import { tidy } from '../implementations/tidy';
import { showAction } from '../theories/notation/print';
import { wrap } from '../theories/notation/wrap';
import type { Action } from '../theories/terms/action';
import type { Annotate } from '../theories/text/source';
import { stackCode } from './pipeline';
import type { Program } from './program';
import { firstOrder, forWasm } from './program';

const actionOf = (program: Program, optimised: boolean): Action =>
  optimised && !program.heap ? optimise(program.resolved) : program.action;

/** Each stage that can be written out. Those that are made to be run are optimised unless the user says otherwise. */
export const targets = {
  action: (program, optimised = false, annotate?) =>
    `${wrap(showAction(actionOf(program, optimised), undefined, annotate))}\n`,
  tx: (program, optimised = false) => `${wrap(showAction(tidy(imp(actionOf(program, optimised)))))}\n`,
  stack: (program, optimised = false, annotate?) =>
    `${stackLines(stackCode(program, optimised), annotate).join('\n')}\n`,
  kid: (program, _optimised?, annotate?) =>
    `${showAsKid(firstOrder(program, 'the optimiser knows', 'Such a program is compiled by its derived equations alone.').resolved, annotate)}\n`,
  js: (program, optimised?) => standaloneJs(stackCode(program, optimised), program.shown),
  wat: (program, optimised?, annotate?) => showWat(standaloneModule(stackCode(forWasm(program), optimised), annotate)),
  wasm: (program, optimised?) => assemble(standaloneModule(stackCode(forWasm(program), optimised))),
  c: (program, optimised?, annotate?) => emitC(stackCode(program, optimised), program.shown, undefined, annotate),
} satisfies Record<string, (program: Program, optimised?: boolean, annotate?: Annotate) => string | Uint8Array>;

export type Target = keyof typeof targets;
