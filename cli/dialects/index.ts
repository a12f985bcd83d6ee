import type { Command } from 'commander';
import type { Dialect } from '../dialect';
import { dialect as kid } from './kid';
import { dialect as lucid } from './lucid';

export const dialects: readonly Dialect[] = [kid, lucid];

export const dialectNamed = (name: string): Dialect | undefined =>
  dialects.find((dialect) => dialect.name === name.toLowerCase());

export function addDialectFlags(command: Command): void {
  for (const flag of dialects.flatMap((dialect) => dialect.flags?.() ?? [])) command.addOption(flag);
}
