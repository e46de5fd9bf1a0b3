import { expect, test } from 'vitest';
import { readInputFile } from '../../../src/text/input.js';
import { id } from '../../support/records.js';
import { PROGRAM, Sandbox, solo } from '../../support/sandbox.js';

test('a file is read up to the limit, and one byte more or an endless device is refused', () => {
  const { home } = new Sandbox();
  const text = '0123456789'.repeat(20_000);
  home.write('input', text);
  const read = (path, bytes) => () => readInputFile(path, { bytes, reason: 'too long' }).bytes.toString();
  const refusal = expect.objectContaining({ code: 'LIMIT_EXCEEDED' });
  expect(read(home.path('input'), text.length)()).toBe(text);
  expect(read(home.path('input'), text.length - 1)).toThrow(refusal);
  expect(read('/dev/zero', text.length)).toThrow(refusal);
});

// Each input is endless, so a command that read to the end would never return.
test.each([
  [`update ${id(1)} --notes-file /dev/zero`, 'the text is over the limit of 16 MiB'],
  [`comment ${id(1)} -`, 'the text is over the limit of 16 MiB'],
  ['session add', 'the text is over the limit of 16 MiB'],
  ['mcp', 'the line is over the limit of 16 MiB'],
  ['issue migrate /dev/stdin', 'the file is over the limit of 256 MiB'],
])('sl %s stops at its limit', (line, reason) => {
  const { stderr } = solo().run('sh', ['-c', `cat /dev/zero | "$0" "$1" ${line}`, process.execPath, PROGRAM], {
    exit: 1,
  });
  expect(stderr).toContain(reason);
});

test('a text arrives whole from a named pipe, and from /dev/stdin when that is a socket', () => {
  const place = solo();
  const notes = 'é, and more\n'.repeat(20_000).trim();
  const script = `mkfifo pipe; cat notes >pipe & "$0" "$1" update ${id(1)} --notes-file pipe --design-file /dev/stdin`;
  place.write('notes', notes);
  place.run('sh', ['-c', script, process.execPath, PROGRAM], { input: 'Piped' });
  expect(place.record(1)).toMatchObject({ notes, design: 'Piped' });
});

test.each(['.specledger/config.yaml', 'specledger/specledger.yaml'])(
  '%s is not read if it leads to a device',
  (file) => {
    const place = solo();
    place.write(file, '');
    place.run('ln', ['-sf', '/dev/zero', file]);
    expect(place.error('list').message).toContain(`${file} is a device`);
    place.run('ln', ['-sf', '/dev/null', file]);
    expect(place.json('list')).toHaveLength(3);
  },
);
