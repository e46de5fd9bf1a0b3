import { defineCommand } from '../../../command.js';
import { oneOf, parseStrategy, STRATEGY } from '../../../options.js';
import { renderMerge } from '../../../views/branches.js';

export default defineCommand<[string], { strategy?: string; allowMassDelete?: boolean; keepRecords?: boolean }>({
  summary: 'Merge a data branch into the current one',
  details: 'It has the rules, conflicts and guards of a sync, and makes one commit. `sl sync` publishes that.',
  args: [['<name>', "a data branch, also a teammate's"]],
  options: [
    STRATEGY,
    ['--allow-mass-delete', "go on with the branch's mass deletion"],
    ['--keep-records', "leave out the branch's mass deletion, and go on"],
  ],
  async run(cli, [name], { strategy, allowMassDelete, keepRecords }) {
    const choice = oneOf({ 'allow-mass-delete': allowMassDelete, 'keep-records': keepRecords });
    const massDeletion = choice && (choice === 'keep-records' ? choice : 'allow');
    const merge = await cli.call('branches.merge', { name, strategy: parseStrategy(strategy), massDeletion });
    return { json: merge, text: () => renderMerge(merge) };
  },
});
