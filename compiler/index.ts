// The library. Each name here is kept for ever, so there are few.
export {
  bundledLanguage,
  compile,
  defineLanguage,
  eliminate,
  imp,
  kid,
  parseAction,
  parseDefinition,
  parseLucid,
  parseProgram,
  run,
} from './library';
export { derive } from './derive';
export { reportFromJson, reportToJson } from './report';
export { abs } from '../implementations/abs';
export { showDerived } from '../printing/derived';
export { showAction } from '../theories/notation/print';
export { actions, values } from '../theories/terms/typed';
export { showDiagnostic } from '../theories/text/diagnostic';

export type { DerivedEquation } from '../implementations/derive';
export type { Route } from './execute';
export type { RunOptions } from './library';
export type { KidAnswer, KidProgram } from './kid';
export type { LucidOptions } from './lucid';
export type { Program } from './program';
export type { Report } from './report';
export type { Target } from './targets';
export type { Language } from '../semantics/language';
export type { Host } from '../theories/model/run';
export type { Action } from '../theories/terms/action';
export type { Typed, TypedValue } from '../theories/terms/typed';
export type { Diagnostic } from '../theories/text/diagnostic';
