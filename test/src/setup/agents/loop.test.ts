import { expect, test } from 'vitest';
import { renderPrimer } from '../../../../src/setup/agents/primer.js';
import { BLOCK_TEXT } from '../../../../src/setup/agents/texts.js';
import { id, issue, issues } from '../../../support/records.js';
import { PROGRAM, team } from '../../../support/sandbox.js';

test("an agent's whole loop, from a new clone", () => {
  const { a, sandbox } = team(1, [issue(1, { blocks: [id(2)] }), issue(2, { blocked_by: [id(1)] })]);
  a.sl(['remember', 'Launch at high tide']);
  a.sync();
  const agent = sandbox.clone('agent');
  const primer = agent.sl('prime').stdout;
  expect([primer.match(/SL-\d+/g), primer.match(/high tide/g)]).toEqual([[id(1)], ['high tide']]);
  expect(agent.sl('ready').stdout).toContain(id(1));
  agent.sl(`claim ${id(1)}`);
  expect(agent.sl('prime').stdout).toContain(`## Claimed by you\n\n- ${id(1)}`);
  expect(agent.json('prime --actor other')).toMatchObject({ mine: [], next: [] });
  for (const line of [`show ${id(1)}`, `comment ${id(1)} Found`, `close ${id(1)} --reason Done`, 'sync'])
    agent.sl(line);
  expect(sandbox.published()[0]).toMatchObject({ status: 'closed', comments: [{ text: 'Found' }] });
  // With no git on the path, this shows that it starts no process.
  expect(agent.json('prime --actor tester', { env: { PATH: '' } }).next).toMatchObject([{ id: id(2) }]);
});

test('every command that the primer and the block name runs', () => {
  const { a } = team(1, issues(20));
  a.script('bin/sl', `exec '${process.execPath}' '${PROGRAM}' "$@"`);
  const memory = issues(30).map(({ title }) => ({ title, content: title }));
  const crowded = { mine: issues(30), ready: issues(30), memory, conflicts: 1 };
  const texts = [renderPrimer(crowded), renderPrimer(crowded, 200), BLOCK_TEXT].join('\n');
  const commands = new Set(texts.match(/(?<=^ {4}|`)sl [^`#\n]+/gm)?.map((command) => command.trim()));
  expect(commands.size).toBeGreaterThan(12);
  let number = 0;
  for (const command of commands) {
    const target = id(++number);
    const script = command.replace(/\bID\b/, target);
    const prepare = command.includes('release') ? `sl claim ${target} && ` : '';
    a.run('sh', ['-c', prepare + script], { env: { PATH: `${a.path('bin')}:${process.env.PATH}` } });
  }
});
