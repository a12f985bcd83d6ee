// The errors and warnings of one document: those that `derive` or `run` would print for it.
import { basename, extname } from 'node:path';
import * as E from 'fp-ts/Either';
import { pipe } from 'fp-ts/function';
import { DiagnosticSeverity, type Diagnostic as Marker } from 'vscode-languageserver';
import { lucidProgram, readLucid } from '../../../compiler/lucid';
import { diagnose } from '../../../compiler/pipeline';
import { doubtfulTerminals } from '../../../semantics/definition/pattern';
import { readKid } from '../../../theories/kid/read';
import { attempt, separately, type Diagnostic } from '../../../theories/text/diagnostic';
import { locate, type Source, type Span } from '../../../theories/text/source';
import { dialects } from '../../dialects';
import { loadTheories } from '../../languages';
import { isNotation } from '../vocabulary';
import { withoutTrailingComments } from './notation/words';
import { locationOf, rangeOf } from './positions';
import { definitionOfProgram, languageOf } from './workspace';

const mostMarkers = 1000;

/** Errors, or else warnings. */
type Findings = E.Either<Diagnostic, readonly Diagnostic[]>;

/** `run` reads a dialect's programs with a reader of its own. Each of these rejects one, or gives its warnings. */
const readers: Readonly<Record<string, (source: Source) => readonly Diagnostic[]>> = {
  kid: (source) => (readKid(source), []),
  lucid: (source) => {
    const lucid = readLucid(source);
    return (lucidProgram(lucid), lucid.tree.warnings);
  },
};

/** Of a broken definition, its programs show only the first error. */
function inProgram(source: Source): Findings {
  const dialect = dialects.find(({ extensions }) => extensions.includes(extname(source.name).toLowerCase()));
  if (dialect !== undefined) return attempt(() => readers[dialect.name]?.(source) ?? []);
  return E.flatMap(definitionOfProgram(source.name), (definition) =>
    definition === undefined
      ? E.right([])
      : pipe(
          languageOf(definition),
          E.mapLeft((error): Diagnostic => separately(error)[0]),
          E.flatMap((language) => diagnose(language, source)),
        ),
  );
}

function findingsIn(source: Source): Findings {
  if (!isNotation(source.name)) return inProgram(source);
  if (/\.laws$/i.test(source.name)) return attempt(() => (loadTheories(source), []));
  return pipe(
    languageOf(source),
    E.map((language) => doubtfulTerminals(language).map(({ warning }) => warning)),
    E.map((warnings) => warnings.filter(({ at }) => at?.source.name === source.name)),
  );
}

/** Where an error is shown that has no place in the document: at a definition's heading, or else on the first line. */
function headingOf(source: Source): Span {
  const heading = isNotation(source.name) ? /^(language|theory)\b.*/m.exec(source.text) : null;
  const start = heading?.index ?? 0;
  return { source, start, end: start + (heading?.[0] ?? source.text.split('\n', 1)[0]).length };
}

function markerOf({ message, at, notes = [] }: Diagnostic, source: Source, severity: DiagnosticSeverity): Marker {
  const marker = { severity, source: 'semimp', message: [message, ...notes].join('\n') };
  if (at === undefined) return { ...marker, range: rangeOf(headingOf(source)) };
  if (at.source.name === source.name)
    return { ...marker, range: rangeOf(isNotation(source.name) ? withoutTrailingComments(at) : at) };
  return {
    ...marker,
    range: rangeOf(headingOf(source)),
    message: `${basename(at.source.name)}:${locate(at).line}: ${marker.message}`,
    relatedInformation: [{ location: locationOf(at), message }],
  };
}

export function diagnosticsOf(source: Source): Marker[] {
  const findings = findingsIn(source);
  const [found, severity] = E.isLeft(findings)
    ? [separately(findings.left), DiagnosticSeverity.Error]
    : [findings.right, DiagnosticSeverity.Warning];
  return found.slice(0, mostMarkers).map((each) => markerOf(each, source, severity));
}
