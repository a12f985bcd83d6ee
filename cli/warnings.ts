import { doubtfulTerminals } from '../semantics/definition/pattern';
import type { Language } from '../semantics/language';
import { showDiagnostic, type Diagnostic } from '../theories/text/diagnostic';
import { warn } from './terminal';

export function printWarnings(warnings: readonly Diagnostic[]): void {
  for (const warning of warnings) warn(showDiagnostic({ ...warning, message: `warning: ${warning.message}` }));
}

/** For the commands whose subject is the definition itself. */
export function warnOfDefinition(language: Language): void {
  printWarnings(doubtfulTerminals(language).map(({ warning }) => warning));
}
