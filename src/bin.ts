import { readArguments } from './cli/arguments.js';
import { main } from './cli/main.js';
import { reachableCommands } from './cli/program.js';

const args = readArguments(process.argv.slice(2));
const reachable = reachableCommands(args.words);

/** The launcher keeps this run's bytecode under that name. */
export const commandName = reachable.length === 1 ? reachable[0] : undefined;

void main(args).then((exitCode) => (process.exitCode ||= exitCode));
