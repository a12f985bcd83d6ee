import { SymbolKind, type DocumentSymbol, type SymbolInformation } from 'vscode-languageserver';
import { between, type Source } from '../../../../theories/text/source';
import { locationOf, rangeOf } from '../positions';
import { declarationsIn, type Declaration } from './declarations';

const kinds: Record<Declaration['kind'], SymbolKind> = {
  language: SymbolKind.Module,
  theory: SymbolKind.Module,
  implementation: SymbolKind.Namespace,
  sort: SymbolKind.Class,
  token: SymbolKind.Constant,
  data: SymbolKind.Enum,
  constructor: SymbolKind.EnumMember,
  domain: SymbolKind.Struct,
  action: SymbolKind.Function,
  operator: SymbolKind.Operator,
  equation: SymbolKind.Method,
  static: SymbolKind.Method,
  law: SymbolKind.Property,
};

const titleOf = ({ kind, name }: Declaration): string => (kind === 'static' ? `static ${name}` : name);

/** Each language and theory holds its declarations, and each type its constructors. */
export function outline(source: Source): DocumentSymbol[] {
  const all = declarationsIn(source);
  const symbolOf = (declaration: Declaration): DocumentSymbol => {
    const { kind, at, entry } = declaration;
    const parts = all.filter((other) =>
      other.kind === 'constructor' ? kind === 'data' && other.entry === entry : other.owner === declaration,
    );
    return {
      name: titleOf(declaration),
      detail: kind,
      kind: kinds[kind],
      range: rangeOf(kind === 'constructor' ? at : between(entry.at, (parts.at(-1) ?? declaration).entry.at)),
      selectionRange: rangeOf(at),
      children: parts.map(symbolOf),
    };
  };
  return all.filter(({ owner, kind }) => owner === undefined && kind !== 'constructor').map(symbolOf);
}

export function flatOutline(source: Source): SymbolInformation[] {
  return declarationsIn(source).map((each) => ({
    name: titleOf(each),
    kind: kinds[each.kind],
    location: locationOf(each.at),
    containerName: each.owner?.name,
  }));
}
