import { Command, CommanderError, InvalidArgumentError, type Option } from 'commander';
import { dieOf } from '../implementations/runtime/terminal';
import { version } from '../package.json';
import { suggestion } from '../theories/text/wording';
import { reportError, status } from './status';
import { print, printError, Signalled } from './terminal';

type Register = (semimp: Command) => void;

const watchable = ['run', 'derive', 'check', 'test'];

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

async function main(commands: readonly Register[]): Promise<void> {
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

export function start(commands: readonly Register[]): void {
  main(commands).catch((error: unknown) => {
    if (error instanceof Signalled) return dieOf(error.signal);
    process.exitCode =
      error instanceof CommanderError ? (error.exitCode === 0 ? status.success : status.input) : reportError(error);
  });
}
