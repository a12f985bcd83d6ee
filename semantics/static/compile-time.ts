// The model's state, with what a static action can ask of the compiler.
import { entry } from '../../theories/collections';
import { places, type PlaceDatum } from '../../theories/extensions/statics';
import { World } from '../../theories/model/world';
import { subjectOf, type Origin } from '../../theories/terms/action';
import { datumOf, domainOf, elementOf, type Datum } from '../../theories/terms/domain';
import type { Compiling } from '../../theories/terms/meaning';
import { constant, type Value } from '../../theories/terms/value';
import { rejection, type Diagnostic } from '../../theories/text/diagnostic';
import type { Span } from '../../theories/text/source';
import type { Constants } from '../sem';

export interface StaticFindings {
  readonly errors: readonly Diagnostic[];
  readonly warnings: readonly Diagnostic[];
  readonly constants: Constants;
}

export const spanOf = (at?: Origin): Span | undefined => at && { source: at.source, start: at.start, end: at.end };

export class CompileTime extends World<Datum> implements StaticFindings {
  readonly errors: Diagnostic[] = [];
  readonly warnings: Diagnostic[] = [];
  readonly clashes: Diagnostic[] = [];
  readonly constants = new Map<object, Map<string, Value>>();

  readonly compiling: Compiling<Datum> = {
    place: () => this.constant(places, datumOf({ at: this.origin() } satisfies PlaceDatum)),
    report: (kind, rest, place) => {
      const at = place === undefined ? this.origin() : elementOf<PlaceDatum>(place).at;
      (kind === 'reject' ? this.errors : this.warnings).push(rejection(subjectOf(this.action) + rest, spanOf(at)));
    },
    hand: (datum) => {
      const own = entry(this.constants, this.origin()?.phrase ?? this, () => new Map<string, Value>());
      const [name, { source }] = [subjectOf(this.action), this.action];
      const [earlier, { show }] = [own.get(name), domainOf(source)];
      if (earlier?.kind === 'constant' && show(earlier.datum) !== show(datum)) {
        const both = `${show(earlier.datum)} and then ${show(datum)}`;
        this.clashes.push(
          rejection(`the definition's static action hands this phrase ${both} for ${name}`, spanOf(this.origin())),
        );
      }
      own.set(name, constant(source, datum));
    },
  };

  /** In one of the definition's own procedures, it is that of the call. */
  origin(): Origin | undefined {
    return this.action?.at?.inHelper ? this.caller : this.action?.at;
  }
}
