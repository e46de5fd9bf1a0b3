import { named } from '../../../text/name-in-hints.js';
import { defineCommand } from '../../command.js';
import { oneOf, parseStrategy, STRATEGY } from '../../options.js';
import { lines } from '../../terminal/text.js';
import { wrapOnTerminal } from '../../terminal/wrap.js';
import { renderBranches, renderDeletion, renderMerge } from '../../views/branches.js';
import { renderChange } from '../../views/changes.js';
import { recordLine } from '../../views/records.js';

export const listCommand = defineCommand<[], { offline?: boolean }>({
  summary: "List the data branches, also your teammates'",
  options: [['--offline', 'do not ask the remote']],
  run: (cli, _, { offline }) => cli.report('branches.list', { offline }, renderBranches),
});

export const createCommand = defineCommand<[string], { from?: string; switch?: boolean }>({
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

export const switchCommand = defineCommand<[string]>({
  summary: 'Put this checkout on another data branch',
  details: "Your edits stay on the branch that you leave. A teammate's branch is fetched.",
  args: [['<name>', 'a data branch, or main']],
  run: (cli, [name]) =>
    cli.report('branches.switch', { name }, (result) =>
      result.previous === name ? `Already on ${name}.` : `Switched to ${name}.`,
    ),
});

export const diffCommand = defineCommand<[string], { stat?: boolean }>({
  summary: 'Show what merging a data branch would bring',
  args: [['<name>', "a data branch, also a teammate's"]],
  options: [['--stat', 'one line for each record']],
  isPaged: true,
  run: (cli, [name], { stat }) =>
    cli.report('branches.diff', { name }, (changes) => {
      const shown = changes.map((change) => (stat ? recordLine(change) : renderChange(change)));
      return wrapOnTerminal(lines(shown) || `Merging ${name} would change no record.`);
    }),
});

export const mergeCommand = defineCommand<
  [string],
  { strategy?: string; allowMassDelete?: boolean; keepRecords?: boolean }
>({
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
    return cli.report('branches.merge', { name, strategy: parseStrategy(strategy), massDeletion }, renderMerge);
  },
});

export const deleteCommand = defineCommand<[string], { force?: boolean; published?: boolean }>({
  summary: 'Delete a data branch, and keep a backup of it',
  args: [['<name>', 'a data branch that no checkout is on']],
  options: [
    ['-f, --force', 'although it has work that is not merged'],
    ['--published', 'on the remote too'],
  ],
  run: (cli, [name], { force, published }) => cli.report('branches.delete', { name, force, published }, renderDeletion),
});
