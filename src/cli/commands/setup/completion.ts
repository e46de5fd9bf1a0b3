import { parseChoice } from '../../../text/input.js';
import { defineCommand } from '../../command.js';
import { completionScript, SHELLS } from '../../completion.js';

export default defineCommand<[string]>({
  summary: 'Print a completion script for your shell',
  args: [['<shell>', SHELLS.join(', ')]],
  examples: ['source <(sl completion bash)', 'source <(sl completion zsh)', 'sl completion fish | source'],
  async run(cli, [name]) {
    const shell = parseChoice('shell', name, SHELLS);
    const script = completionScript(await cli.describeProgram(), shell);
    return { json: { shell, script }, text: () => script };
  },
});
