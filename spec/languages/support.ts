import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { execute, resultLines, resultsOf, routes, type Route } from '../../compiler/execute';
import type { Program } from '../../compiler/program';
import { targets } from '../../compiler/targets';
import type { Language } from '../../semantics/language';
import { bundledDefinition, loadLanguage } from '../../semantics/load';
import { entry } from '../../theories/collections';
import { memoryHost } from '../../theories/model/run';
import { attempt, showDiagnostic } from '../../theories/text/diagnostic';
import { scratch, spawn } from '../support/cli';

const languages = new Map<string, Language>();
export const bundled = (name: string) => entry(languages, name, () => loadLanguage(bundledDefinition(name)));

/** What `semimp run` would print. A fault or a limit comes last, on a line that starts with `!`. */
export function printed(program: Program, route: Route, input = '', optimised = true) {
  const host = memoryHost(input);
  const result = attempt(() =>
    resultLines(resultsOf(program, execute(program, route, { host }, optimised)), program.shown.target),
  );
  const lines = result._tag === 'Right' ? result.right : [`! ${showDiagnostic(result.left).split('\n')[0]}`];
  const output = Buffer.from(host.written()).toString();
  return output + (lines.length > 0 && /[^\n]$/.test(output) ? '\n' : '') + lines.map((line) => `${line}\n`).join('');
}

export const routesFor = ({ heap }: Program) => routes.filter((route) => !heap || route !== 'wasm');

const folder = scratch();

/** With these, a use of anything that the collector has wrongly freed is an error. */
export const harsh = ['-O1', '-DCOLLECT_ALWAYS', '-fsanitize=address,undefined', '-fno-sanitize-recover'];

/** Compiles a program's C, which must be clean under -Wall, and runs it. */
export function runNatively(program: Program, input = '', more = program.heap ? harsh : []) {
  writeFileSync(join(folder, 'p.c'), targets.c(program));
  const flags = ['-Wall', '-Werror', '-pthread', ...more, 'p.c', '-o', 'p'];
  expect(spawn(process.env.CC ?? 'cc', flags, { cwd: folder })).toMatchObject({ status: 0, stderr: '' });
  return spawn(join(folder, 'p'), [], { input });
}
