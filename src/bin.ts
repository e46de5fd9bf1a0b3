import { main } from './cli/main.js';
import { reachableCommands } from './cli/program.js';

const argv = process.argv.slice(2);
const reachable = reachableCommands(argv);

/** The launcher keeps this run's bytecode under that name. */
export const commandName = reachable.length === 1 ? reachable[0] : undefined;

void main(argv).then((exitCode) => (process.exitCode ||= exitCode));
