import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { openIn } from '../../../support/library.js';
import { BRANCH, id, issue, issues } from '../../../support/records.js';
import { team } from '../../../support/sandbox.js';
import { expectAccessible, inChromium, visit } from '../browser.js';

const siteIn = (place, folder = 'site') => pathToFileURL(place.path(`${folder}/index.html`)).href;

inChromium('an exported site', () => {
  test('has each change of a large commit, finds old and short ids, and says where its history ends', async () => {
    const migrated = issue(20, { id: 'SL-beef42', assignee: 'Ottoline', beads_migration: { original_id: 'bd-7x' } });
    const { a, sandbox } = team(1, [...issues(14), migrated]);
    const ledger = await openIn(sandbox, a);
    a.sl(
      `update ${issues(14)
        .map((record) => record.id)
        .join(' ')} --priority 0`,
    );
    await ledger.sync();
    a.sl('branch create draft --switch');
    a.sl('web --export site');
    a.sl('branch switch main');
    const { page, faults, go, see } = await visit(siteIn(a));
    await see('On the data branch draft');
    await go(`issue?id=${id(14)}`);
    await see('P0', '.timeline ins');
    await go('activity');
    await see('and 2 more records');
    expect(await page.getByText('This copy holds').count()).toBe(0);
    for (const name of ['bd-7x', 'beef', 'sl-BEE']) {
      await go('board');
      await go(`issue?id=${name}`);
      await see('Task 20', 'h1');
    }
    for (const word of ['bd-7x', 'ottoline']) {
      await go(`list?q=${word}`);
      await see(/^1 issue$/);
    }
    await go('issue?id=SL-0');
    await see('is ambiguous');
    await go('issue?id=SL-nothing');
    await see('There is no issue SL-nothing');

    await ledger.issues.update(id(14), { title: 'Newest' });
    await ledger.sync();
    sandbox.home.git(`clone --depth 2 --branch ${BRANCH} ${pathToFileURL(sandbox.remote.path('.')).href} shallow`);
    expect(sandbox.home.sl('-C shallow web --export ../cut').stderr).toContain('lacks older history');
    await page.goto(`${siteIn(sandbox.home, 'cut')}#/issue?id=${id(14)}`);
    await see('Newest', '.timeline ins');
    await see('This copy holds only the last 1 commit');
    await expectAccessible(page);
    expect(faults.filter((fault) => !fault.includes('/cut/'))).toEqual([]);
  });
});
