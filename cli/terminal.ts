import { createTerminal } from '../implementations/runtime/terminal';
import { reject } from '../theories/text/diagnostic';

export function errorCode(error: unknown): string | undefined {
  return typeof error === 'object' && error !== null && 'code' in error ? String(error.code) : undefined;
}

/** Thrown so that the command clears up, and then ends by the signal. */
export class Signalled extends Error {
  constructor(readonly signal: NodeJS.Signals) {
    super(`the run was ended by ${signal}`);
  }
}

/** Results go to standard output, by `print`. */
export const {
  print,
  printError,
  explain,
  host: terminalHost,
} = createTerminal(reject, (signal) => {
  throw new Signalled(signal);
});

/** All else goes to standard error. */
export function warn(line: string): void {
  printError(`${line}\n`);
}
