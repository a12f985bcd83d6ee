import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { TextDocuments } from 'vscode-languageserver';
import { TextDocument } from 'vscode-languageserver-textdocument';
import type { Editing } from './vocabulary';

/** A text that is no file gets a path that no file has, and that ends as its address does. */
export function pathOf(uri: string, ending = ''): string {
  try {
    return fileURLToPath(uri);
  } catch {
    return resolve('/', encodeURIComponent(uri), encodeURIComponent(uri) + ending);
  }
}

/** What the editor has open. */
export class Documents extends TextDocuments<TextDocument> {
  roots: readonly string[] = [];

  constructor() {
    super(TextDocument);
  }

  pathOf(uri: string): string {
    const isUnnamed = this.get(uri)?.languageId === 'semimp' && !/\.(sem|laws)$/i.test(uri);
    return pathOf(uri, isUnnamed ? '.sem' : '');
  }

  editing(): Editing {
    const documents = this.all().map((each) => ({ uri: each.uri, path: this.pathOf(each.uri), text: each.getText() }));
    return { roots: this.roots, documents };
  }
}
