import { parseChoice } from '../../text/input.js';
import { defineCommand } from '../command.js';
import { completionScript, SHELLS } from '../completion.js';
import { buildProgram } from '../program.js';
import { COMMANDS } from '../registry.js';

export default defineCommand<[string]>({
  summary: 'Print a completion script for your shell',
  args: [['<shell>', SHELLS.join(', ')]],
  examples: ['source <(sl completion bash)', 'source <(sl completion zsh)', 'sl completion fish | source'],
  async run(_, [name]) {
    const shell = parseChoice('shell', name, SHELLS);
    const script = completionScript(await buildProgram(Object.keys(COMMANDS), async () => undefined), shell);
    return { json: { shell, script }, text: () => script };
  },
});
