import { register as check } from './commands/check';
import { register as compile } from './commands/compile';
import { register as derive } from './commands/derive';
import { register as languages } from './commands/languages';
import { register as lsp } from './commands/lsp';
import { register as create } from './commands/new';
import { register as optimize } from './commands/optimize';
import { register as playground } from './commands/playground';
import { register as run } from './commands/run';
import { register as test } from './commands/test';
import { register as trace } from './commands/trace';
import { register as verify } from './commands/verify';
import { register as wp } from './commands/wp';
import { start } from './start';

// In the order in which a user comes to need them. Each loads whatever is heavy only when it runs.
start([create, run, derive, compile, test, check, verify, wp, trace, optimize, playground, lsp, languages]);
