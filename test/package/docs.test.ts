import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { KEYS } from '../../src/config/defaults.js';
import { PROGRAM, ROOT, Sandbox } from '../support/sandbox.js';

const page = (name) => readFileSync(join(ROOT, 'docs', name), 'utf8');

const ID = /\b(?:SL|C|M)-[0-9a-f]{6,}\b/g;
const masked = (line) => line.replace(ID, 'ID').replace(/\d{4}-\d\d-\d\d \d\d:\d\d/g, 'TIME');

/** The environment in which a shell finds the built program as `sl`. */
function withProgram(sandbox) {
  sandbox.home.script('bin/sl', `exec '${process.execPath}' '${PROGRAM}' "$@"`);
  return { PATH: `${sandbox.home.path('bin')}:${process.env.PATH}` };
}

/** The commands of a page's `console` blocks. `bob$` runs in Bob's clone, a bare `$` in Ann's, and `…` skips output. */
function transcriptOf(text) {
  const blocks = [...text.matchAll(/^```console\n([^]*?)^```/gm)].map(([, block]) => block).join('');
  return blocks.split(/^(?=\w*\$ )/m).map((step) => {
    const [prompt, ...output] = step.split('\n');
    const [, person, command] = /^(\w*)\$ (.*)/.exec(prompt) ?? [];
    return { person: person || 'ann', command, shown: output.filter((line) => line !== '' && line !== '…') };
  });
}

test.each(['../README.md', 'tutorial.md'])('the program prints what %s shows', (name) => {
  const sandbox = new Sandbox().host();
  const env = withProgram(sandbox);
  const clones = { ann: sandbox.clone('ann'), bob: sandbox.clone('bob') };
  for (const [person, clone] of Object.entries(clones)) clone.git(`config user.name ${person}`);
  // Ids differ in each run, so the page's id stands for the one that was first printed in its place.
  const realIds = new Map();
  const steps = transcriptOf(page(name));
  expect(steps.length).toBeGreaterThan(3);
  for (const { person, command, shown } of steps) {
    const typed = command.replace(ID, (id) => realIds.get(id));
    const exit = shown[0]?.startsWith('error:') ? 1 : 0;
    const printed = clones[person].run('sh', ['-c', typed], { env, exit }).text.split('\n');
    for (const line of shown) {
      expect(printed.map(masked), `${person}$ ${command}`).toContain(masked(line));
      const ids = printed.find((real) => masked(real) === masked(line)).match(ID);
      for (const [place, id] of (line.match(ID) ?? []).entries()) if (!realIds.has(id)) realIds.set(id, ids[place]);
    }
  }
});

// In these pages each `sh` block runs, in order, and a comment that starts with "# →" is text that the line above prints.
test.each(['issues.md', 'history.md', 'tables-and-sql.md', 'memory.md', 'agents.md', 'formulas.md'])(
  'the examples in %s run',
  (name) => {
    const sandbox = new Sandbox().host();
    const script = [...page(name).matchAll(/^```sh\n([^]*?)^```/gm)].map(([, block]) => block).join('');
    const parts = sandbox
      .clone('clone')
      .run('bash', ['-euc', script.replace(/^# → .*/gm, 'echo =====')], { env: withProgram(sandbox) })
      .stdout.split('=====');
    const expected = [...script.matchAll(/^# → (.*)/gm)].map(([, text]) => expect.stringContaining(text));
    expect(expected.length).toBeGreaterThan(1);
    expect(parts.slice(0, -1)).toEqual(expected);
  },
);

test('the command reference is what the help text gives', () => {
  expect(page('commands.md')).toBe(
    new Sandbox().home.run(process.execPath, [join(ROOT, 'scripts/reference.mjs'), '--print']).stdout,
  );
});

test('every setting is in the manual', () => {
  const pages = ['settings', 'bridges', 'github', 'linear', 'jira', 'supabase']
    .map((name) => page(`${name}.md`))
    .join('');
  // A map is listed by its entries, as in `github.user_map.NAME`.
  const listed = [...pages.matchAll(/^\| .*/gm)].flatMap(([row]) => row.match(/(?<=`)[a-z_.-]+?(?=`|\.[A-Z])/g) ?? []);
  expect(KEYS.filter((key) => !listed.includes(key))).toEqual([]);
});

const withoutCode = (path) => readFileSync(path, 'utf8').replace(/^```[^]*?^```/gm, '');

/** The anchors that GitHub gives a page's headings. */
function anchorsOf(path) {
  const headings = withoutCode(path).match(/(?<=^#+ ).*/gm) ?? [];
  return headings.map((heading) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );
}

const PAGES = readdirSync(join(ROOT, 'docs'))
  .filter((name) => name.endsWith('.md'))
  .map((name) => `docs/${name}`);

test('every relative link and anchor in the manual resolves', () => {
  const broken = ['README.md', 'CONTRIBUTING.md', ...PAGES].flatMap((name) => {
    const from = join(ROOT, name);
    const links =
      withoutCode(from)
        .replace(/`[^`]*`/g, '')
        .match(/(?<=\]\()(?!https?:)[^)]+/g) ?? [];
    return links
      .filter((link) => {
        const [file, anchor] = link.split('#');
        const to = file === '' ? from : join(dirname(from), file);
        return !existsSync(to) || (anchor !== undefined && !anchorsOf(to).includes(anchor));
      })
      .map((link) => `${name}: ${link}`);
  });
  expect(broken).toEqual([]);
});

test('the README links to every page', () => {
  expect(PAGES.filter((name) => !page('../README.md').includes(`](${name})`))).toEqual([]);
});

test('the demo ends with two equal clones', () => {
  expect(new Sandbox().home.run(process.execPath, [join(ROOT, 'scripts/demo.mjs')]).stdout).toContain(
    'Both clones hold the same bytes',
  );
});
