// A dialect is a bundled language that is not a `.sem` file. Each is a file in dialects/.
import type { Option, OptionValues } from 'commander';
import type { Program } from '../compiler/program';
import type { DerivedCompiler } from '../printing/derived';
import type { Source } from '../theories/text/source';

export interface Dialect {
  /** In lower case. */
  readonly name: string;
  readonly extensions: readonly string[];
  readonly summary: string;
  /** The flags that it adds to `run` and `compile`, and its further choices for `--via` and `--to`. */
  readonly flags?: () => readonly Option[];
  readonly routes?: readonly string[];
  readonly targets?: readonly string[];
  readonly load: () => Promise<FrontEnd>;
}

/** A command first offers its job to the front end. If that declines, the command does it with `program`. */
export interface FrontEnd {
  readonly program: (source: Source, flags: OptionValues) => Program;
  /** Whether it has run the source itself. */
  readonly run?: (source: Source, flags: OptionValues) => boolean | Promise<boolean>;
  readonly trace?: (source: Source, flags: OptionValues) => boolean;
  readonly compile?: (source: Source, flags: OptionValues) => string | undefined;
  readonly derive?: () => DerivedCompiler;
}
