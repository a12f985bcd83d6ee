import fc from 'fast-check';
import { Tokens } from '../../theories/notation/tokens';
import { decode } from '../../theories/text/decode';
import { showDiagnostic } from '../../theories/text/diagnostic';
import { quote } from '../../theories/text/quoting';
import { sourceOf, whole } from '../../theories/text/source';

const text = 'x := 1 -- é\n⟦ y ⟧';

test.each([
  ['UTF-8 with a mark', Buffer.from(`\uFEFF${text}`)],
  ['UTF-16 with a mark', Buffer.from(`\uFEFF${text}`, 'utf16le')],
  ['big-endian UTF-16 without a mark', Buffer.from(text, 'utf16le').swap16()],
  ['Latin-1 in one line', Buffer.concat([Buffer.from('x := 1 -- é\n', 'latin1'), Buffer.from('⟦ y ⟧')])],
  ['CR line ends', Buffer.from(text.replace('\n', '\r'))],
  ['CRLF line ends', Buffer.from(text.replace('\n', '\r\n'))],
])('%s reads as the clean file', (_, bytes) => {
  expect(sourceOf('f', decode(bytes)).text).toBe(text);
});

test('columns count characters, and the caret follows tabs', () => {
  const source = sourceOf('f', 'a\n\t𝒳 := ?');
  const at = { source, start: source.text.indexOf('?'), end: source.text.length };
  expect(showDiagnostic({ kind: 'input', message: 'no', at })).toBe('f:2:7: no\n\t𝒳 := ?\n\t     ^');
});

test('Latin-1 in a comment spoils no UTF-8 on its line', () => {
  expect(decode(Buffer.concat([Buffer.from('\uFEFFñ := 1 -- '), Buffer.from('é «à»', 'latin1')]))).toBe(
    'ñ := 1 -- é «à»',
  );
});

test('a quoted text reads back', () => {
  const unit = fc.constantFrom(...'\0\x1b\x7f\x85\r\n\u2028\ufeff\\"\'?07afux{}é😀');
  const property = fc.property(fc.string({ unit }), (text) => {
    expect(new Tokens(whole(sourceOf('f', quote(text)))).next().text).toBe(text);
  });
  fc.assert(property, { seed: 1978, numRuns: 300 });
});
