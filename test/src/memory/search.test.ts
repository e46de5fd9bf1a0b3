import { expect, test } from 'vitest';
import { id, idsOf, issue } from '../../support/records.js';
import { solo } from '../../support/sandbox.js';

test('a search shows the lessons that hold every word, and leaves what scripts read as it was', () => {
  const place = solo([issue(1, { title: 'Café ovens overheat' })]);
  const old = place.json(['remember', 'Cafe ovens need an hour']);
  const lesson = place.json(['remember', 'The "café" ovens need\u001B[2J two hours', '--replaces', old.id]);
  place.sl(['remember', 'Ovens are heavy']);
  const { stdout } = place.sl('search cafe ovens');
  expect(stdout.match(/(?:SL|M)-\w+/g)).toEqual([id(1), lesson.id]);
  expect(stdout).toContain('need\\u001b[2J');
  expect(place.sl(['search', '"cafe"']).stdout).toContain(lesson.id);
  const json = place.sl('search cafe --json');
  expect([idsOf(JSON.parse(json.stdout)), json.stderr]).toEqual([[id(1)], expect.stringContaining(lesson.id)]);
  for (const line of ['search cafe -q', 'search cafe --fields id', 'issue search cafe']) {
    const quiet = place.sl(line);
    expect(quiet.stdout + quiet.stderr).not.toContain(lesson.id);
  }
});
