import { Command, CommanderError, InvalidArgumentError, type Option } from 'commander';
import { version } from '../package.json';
import { dieOf } from '../implementations/runtime/terminal';
import { suggestion } from '../theories/text/wording';
import { register as check } from './commands/check';
import { register as compile } from './commands/compile';
import { register as derive } from './commands/derive';
import { register as languages } from './commands/languages';
import { register as create } from './commands/new';
import { register as optimize } from './commands/optimize';
import { register as playground } from './commands/playground';
import { register as run } from './commands/run';
import { register as trace } from './commands/trace';
import { register as verify } from './commands/verify';
import { register as wp } from './commands/wp';
import { reportError, status } from './status';
import { print, printError, Signalled } from './terminal';

/** In the order in which a user comes to need them. Each loads whatever is heavy only when it runs. */
const commands = [create, run, derive, compile, check, verify, wp, trace, optimize, playground, languages];
const watchable = ['run', 'derive', 'check'];

/** Commander suggests commands and flags, but not a flag's choices. */
function suggestChoices(option: Option): void {
  const { argChoices: choices } = option;
  if (choices === undefined) return;
  option.argParser((given) => {
    if (choices.includes(given)) return given;
    throw new InvalidArgumentError(`Allowed choices are ${choices.join(', ')}${suggestion(given, choices) || '.'}`);
  });
}

/** Commander misses a required flag before it notices a mistyped one, which would have got a suggestion. */
function requireLast(command: Command, option: Option): void {
  option.makeOptionMandatory(false);
  command.hook('preAction', () => {
    if (command.getOptionValue(option.attributeName()) === undefined)
      command.error(`error: required option '${option.flags}' not specified`);
  });
}

function allowWatching(command: Command): void {
  command.option('--watch', 'do it again whenever a file that it read changes').hook('preAction', async () => {
    if (command.opts().watch) await (await import('./watch')).watch();
  });
}

async function main(): Promise<void> {
  const semimp = new Command('semimp')
    .description("Derives a correct compiler from a language's semantic equations.")
    .configureOutput({ writeOut: print, writeErr: printError })
    .version(version)
    .exitOverride()
    .showHelpAfterError('(--help shows how to use it)')
    .addHelpText('after', '\nExample:\n  semimp new calc && semimp derive calc.sem && semimp run example.calc');
  for (const register of commands) register(semimp);
  for (const command of semimp.commands) {
    command.options.forEach(suggestChoices);
    for (const option of command.options) if (option.mandatory) requireLast(command, option);
    if (watchable.includes(command.name())) allowWatching(command);
  }
  const [word, topic] = process.argv.slice(2);
  // For `help` with an unknown command, Commander would list the commands and not say why.
  if (word === 'help' && topic !== undefined && !topic.startsWith('-') && topic !== 'help') {
    const names = semimp.commands.map((command) => command.name());
    if (!names.includes(topic)) semimp.error(`error: unknown command '${topic}'${suggestion(topic, names)}`);
  }
  await semimp.parseAsync();
}

main().catch((error: unknown) => {
  if (error instanceof Signalled) return dieOf(error.signal);
  process.exitCode =
    error instanceof CommanderError ? (error.exitCode === 0 ? status.success : status.input) : reportError(error);
});
