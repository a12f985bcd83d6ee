// Programs that are known to be free of errors, or whose errors a test catches.
import * as pipeline from '../../compiler/pipeline';
import { orThrow } from '../../theories/text/diagnostic';

export const readProgram = (...given: Parameters<typeof pipeline.readProgram>) =>
  orThrow(pipeline.readProgram(...given));
export const programOf = (...given: Parameters<typeof pipeline.programOf>) => orThrow(pipeline.programOf(...given));
