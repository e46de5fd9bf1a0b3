import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { BRIDGE_NAMES } from '../../src/config/bridges.js';
import { KEYS } from '../../src/config/defaults.js';
import { openLedger } from '../../src/index.js';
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

/** The pages with a transcript, each with lines that its `…` stands for. */
const ELIDED_LINES = {
  '../README.md': [],
  'tutorial.md': [
    'Started a ledger on specledger-sync, with 0 issues.',
    'Went out (2)',
    '  + ID  Add login',
    '  + ID  Add logout',
    'hint: Run `sl claim` with no id to take the next ready issue.',
    'Commented on ID',
    'Updated ID  Add sign-out',
    '  ~ ID  Add logout',
    'Came in (1)',
    '      bob: commented, closed, close_reason Shipped',
    'Nothing is lost: `sl conflicts list` shows both values, and `sl conflicts resolve ID --mine` takes yours.',
    '  To switch: sl conflicts resolve ID --take bob',
    'Decide with `sl conflicts resolve ID` and --mine, --take NAME or --value VALUE.',
    'With --keep, what stands is accepted.',
    'Went out (1)',
    'ID  Add sign-out',
    'Spec:     000-inbox',
    'Created:  TIME',
    'Updated:  TIME',
    'Description',
    '  Clear the cookie.',
    'Blocked by',
    '  ID  closed  Add login',
  ],
  'conflicts.md': [
    '    bob (ours)    1  ← stands',
    '    ann (theirs)  0',
    '  To switch: sl conflicts resolve ID --take ann',
    'Resolved 1 conflict. Run `sl sync` to publish.',
    'Not published yet: run `sl sync`, or `sl hooks install` to sync on each push.',
    'hint: Nothing was changed. Add --force to replace it, or keep it with `sl conflicts resolve ID --keep`.',
  ],
};

test.each(Object.entries(ELIDED_LINES))('the program prints what %s shows', (name, elided) => {
  const sandbox = new Sandbox().host();
  const env = withProgram(sandbox);
  const clones = { ann: sandbox.clone('ann'), bob: sandbox.clone('bob') };
  for (const [person, clone] of Object.entries(clones)) clone.git(`config user.name ${person}`);
  // Ids differ in each run, so the page's id stands for the one that was first printed in its place.
  const realIds = new Map();
  const output = [];
  const steps = transcriptOf(page(name));
  expect(steps.length).toBeGreaterThan(3);
  for (const { person, command, shown } of steps) {
    const typed = command.replace(ID, (id) => realIds.get(id));
    const exit = shown[0]?.startsWith('error:') ? 1 : 0;
    const printed = clones[person].run('sh', ['-c', typed], { env, exit }).text.split('\n');
    output.push(...printed.map(masked));
    for (const line of shown) {
      expect(printed.map(masked), `${person}$ ${command}`).toContain(masked(line));
      const ids = printed.find((real) => masked(real) === masked(line)).match(ID);
      for (const [place, id] of (line.match(ID) ?? []).entries()) if (!realIds.has(id)) realIds.set(id, ids[place]);
    }
  }
  expect(elided.filter((line) => !output.includes(line))).toEqual([]);
});

/** The pages whose `sh` blocks run, each with a script that goes on from there, for what the page says only in words. */
const FURTHER_EXAMPLES = {
  'issues.md': `
sl show "$api"
# → Comments (1)
epic=$(sl create "Open the shop" -t epic -q)
lease=$(sl create "Sign the lease" --parent "$epic" -q)
sl create "Paint the walls" --parent "$epic" --blocked-by "$lease" -d "Like the Café Noir"
sl list
# → Open the shop [0/2]
sl ready
# → Sign the lease
sl search cafe
# → description: Like the Café Noir`,
  'history.md': `
sl update "$id" --priority 0 --actor triage-bot
sl update "$id" --title "Add a login form"
sl log --oneline -3 --since 1w
# → (triage-bot)
sl diff planned..HEAD --stat
# → (title, priority)
sl show "$id" --as-of planned
# → Add login
sl revert HEAD~1
sl show "$id"
# → Add a login form
sl restore "$id" --from planned
sl list
# → Add login`,
  'tables-and-sql.md': `
sl sql "create table notes (id text primary key)"
# → Created the table notes.
sl sql "update runs set state = ? where issue_id = ?" --param done --param "$id"
# → 1 row changed
sl sql "select title, state from runs join issues on issues.id = issue_id" --format csv
# → Deploy,done
sl sql "select old_value, new_value from history where field = 'state' and change = 'modified'" --format csv
# → new,done
sl issue delete "$id"
sl sql "select count(*) as left_over from runs" --json
# → "left_over": 0
sl table define steps --column name --column tries=0 --unique run_id,name --cascade run_id:runs`,
  'memory.md': `
sl memory search staging
# → resets every night
sl sync
for day in tuesday wednesday thursday; do
  sl memory add --content "Migrate on port 5432." --recurrence 2 --impact 7 --specificity 8 --session "$day"
done
# → promoted, score 7.3, 4 sessions
sl memory context --budget 2000
# → What this team has learned
cat .specledger/memory/cache/knowledge.md
# → Migrate on port
sl session add friday --summary "The pooler drops locks." --tags db
sl session list --tag db
# → pooler drops locks
sl memory setup
# → .claude/settings.json`,
  'agents.md': `
sl ready
# → Fix the login crash
id=$(sl claim | grep -o 'SL-[0-9a-f]*')
sl show "$id"
sl comment "$id" "The token had expired."
sl close "$id" --reason "The token is refreshed."
# → Closed
sl sync`,
  'branches.md': `
sl list
# → Split the login form`,
  'settings.md': `
sl config get sync.timeout --json
# → "source": "local"`,
  'team.md': `
sl digest
# → Take the payment (agent)`,
  'formulas.md': `
sl release "$(sl list --mine --json | grep -om1 'SL-[0-9a-f]*')"
sl issue claim | grep Claimed
# → Deploy 1.2`,
};

// A comment that starts with "# →" is text that the lines above it print.
test.each(Object.entries(FURTHER_EXAMPLES))('the examples in %s run', (name, further) => {
  const sandbox = new Sandbox().host();
  const blocks = [...page(name).matchAll(/^```sh\n([^]*?)^```/gm)].map(([, block]) => block).join('');
  expect(blocks.match(/^# → /gm).length).toBeGreaterThan(1);
  const script = blocks + further;
  const parts = sandbox
    .clone('clone')
    .run('bash', ['-euc', script.replace(/^# → .*/gm, 'echo =====')], { env: withProgram(sandbox) })
    .stdout.split('=====');
  const expected = [...script.matchAll(/^# → (.*)/gm)].map(([, text]) => expect.stringContaining(text));
  expect(parts.slice(0, -1)).toEqual(expected);
});

test("the library's page names every method, and a file of the package that describes them", async () => {
  const text = page('library.md');
  const ledger = await openLedger({ cwd: new Sandbox().host().clone('clone').dir });
  const rowOf = (member) => text.split('\n').find((row) => row.startsWith(`| ${member} |`)) ?? '';
  const missing = Object.entries(ledger).flatMap(([name, member]) => {
    const [row, methods] =
      typeof member === 'function' ? [rowOf('The ledger'), [name]] : [rowOf(`\`${name}\``), Object.keys(member)];
    return methods.filter((method) => !row.includes(`\`${method}\``));
  });
  expect(missing).toEqual([]);
  expect(readFileSync(join(ROOT, /dist\/\S+\.d\.ts/.exec(text)[0]), 'utf8')).toContain('interface SpecLedger');
});

test('the command reference is what the help text gives', () => {
  expect(page('commands.md')).toBe(
    new Sandbox().home.run(process.execPath, [join(ROOT, 'scripts/reference.mjs'), '--print']).stdout,
  );
});

test('every setting is in the manual', () => {
  const pages = ['settings', 'bridges', ...BRIDGE_NAMES, 'supabase'].map((name) => page(`${name}.md`)).join('');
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

test("the team's demo gets through a death and a question, and ends with the plan merged", () => {
  const { stdout } = new Sandbox().home.run(process.execPath, [join(ROOT, 'scripts/demo.mjs'), '--team']);
  expect(stdout).toMatch(/^question /m);
  expect(stdout).toMatch(/Taken over from agent-3[^]*The plan is done/);
});

test('every source file that the architecture names exists', () => {
  const sources = ['src', 'sync', 'merge', 'hooks', 'test'].flatMap((folder) =>
    readdirSync(join(ROOT, folder), { recursive: true, encoding: 'utf8' }).map((path) => `/${folder}/${path}`),
  );
  const named = page('architecture.md').match(/(?<=`)[a-z][a-z/-]*\.ts(?=`)/g);
  expect(named.length).toBeGreaterThan(20);
  expect(named.filter((name) => !sources.some((path) => path.endsWith(`/${name}`)))).toEqual([]);
});
