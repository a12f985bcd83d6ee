import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { execute, resultLines, resultsOf, type Route } from '../../compiler/execute';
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

const folder = scratch();

/** Compiles a program's C, which must be clean under -Wall, and runs it. */
export function runNatively(program: Program, input = '') {
  writeFileSync(join(folder, 'p.c'), targets.c(program));
  const flags = ['-Wall', '-Werror', '-pthread', 'p.c', '-o', 'p'];
  expect(spawn(process.env.CC ?? 'cc', flags, { cwd: folder })).toMatchObject({ status: 0, stderr: '' });
  return spawn(join(folder, 'p'), [], { input });
}
