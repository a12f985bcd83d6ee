// The entry of a bundle without the checker, the verifier and the printers, which even unused slow every start.
import { register as run } from './commands/run';
import { start } from './start';

start([run]);
