// The definitions and theories in examples/, loaded as the command loads them.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { readSource } from '../../cli/files';
import { findLanguage, loadTheories } from '../../cli/languages';
import { root } from './cli';

const folder = join(root, 'examples');

export const examplesWith = (extension: string) =>
  readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((file) => file.endsWith(extension));

export const exampleSource = (file: string) => readSource(join(folder, file));
export const exampleLanguage = (file: string) => findLanguage(join(folder, file));
export const exampleTheories = (file: string) => loadTheories(exampleSource(file));
