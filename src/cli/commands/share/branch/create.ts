import { named } from '../../../../text/name-in-hints.js';
import { defineCommand } from '../../../command.js';

export default defineCommand<[string], { from?: string; switch?: boolean }>({
  summary: 'Start a draft of the whole ledger',
  args: [['<name>', 'letters, digits, dots, dashes and underscores']],
  options: [
    ['--from <rev>', 'start from this revision (default: now)'],
    ['--switch', 'also put this checkout on it'],
  ],
  examples: ['sl branch create q3-plan --switch'],
  async run(cli, [name], { from, switch: switches = false }) {
    const branch = await cli.call('branches.create', { name, from });
    if (switches) await cli.call('branches.switch', { name });
    const next = switches ? 'This checkout is now on it.' : named(`\`sl branch switch ${name}\` goes there.`);
    return { json: { ...branch, current: switches }, text: () => `Created ${name}. ${next}` };
  },
});
