import { expect, test } from 'vitest';
import { FILE, id, issue } from '../../../support/records.js';
import { Sandbox } from '../../../support/sandbox.js';

test('first issues made under two artifact paths end up in the published folder', () => {
  const sandbox = new Sandbox().host();
  const [a, b] = [sandbox.clone('a'), sandbox.clone('b')];
  const elsewhere = FILE.replace(/^specledger/, 'plans');
  b.write('specledger/specledger.yaml', 'artifact_path: plans/\n');
  b.save([issue(2)], elsewhere);
  b.sl('issue list --all');
  a.save([issue(1)]);
  a.sync();
  b.sync();
  expect(sandbox.published()).toMatchObject([{ id: id(1) }, { id: id(2) }]);
  expect(b.records(elsewhere)).toEqual(sandbox.published());
});
