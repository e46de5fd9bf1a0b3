import { describe, expect, test } from 'vitest';
import { findCredentials, mayHoldCredential, suspectedKind } from '../../../sync/guards/credentials.js';
import { findInRecord } from '../../../sync/guards/secret-finds.js';
import { bridged } from '../../src/bridges/support/bridged.js';
import { BRANCH, FILE, id, issue, issues } from '../../support/records.js';
import { team } from '../../support/sandbox.js';
import { noise, TOKEN } from '../../support/secrets.js';

const KEY_LINES = [noise(64), noise(64), `${noise(22)}==`].join('\n');
const pem = (label, headers = '') => `-----BEGIN ${label}-----\n${headers}${KEY_LINES}\n-----END ${label}-----`;
const textsIn = (value) => findCredentials(value).map(({ text }) => text);

describe('shapes', () => {
  test.each([
    TOKEN,
    `github_pat_${noise(22)}_${noise(59)}`,
    `AKIA${noise(16).toUpperCase()}`,
    `glpat-${noise(20)}`,
    `xoxb-1234567890-1234567890-${noise(24)}`,
    `hooks.slack.com/services/T0123/B0123/${noise(24)}`,
    `sk_live_${noise(24)}`,
    `sk-ant-api03-${noise(40)}-${noise(50)}`,
    `sk-proj-${noise(48)}`,
    `AIza${noise(35)}`,
    `npm_${noise(36)}`,
    `lin_api_${noise(40)}`,
    `ATATT3${noise(60)}=${noise(8)}`,
    `eyJ${noise(30)}.eyJ${noise(60)}.${noise(43)}`,
    pem('PRIVATE KEY'),
    pem('RSA PRIVATE KEY', 'Proc-Type: 4,ENCRYPTED\nDEK-Info: AES-128-CBC,0A1B\n\n'),
    pem('PGP PRIVATE KEY BLOCK', '\n'),
    pem('OPENSSH PRIVATE KEY').replaceAll('\n', '\\n'),
    pem('EC PRIVATE KEY').replace(/\n-----END.*/, ''),
    ...['> ', '12:00:01 web-1 | ', '-', '" +\n  "'].map((start) => pem('PRIVATE KEY').replaceAll('\n', `\n${start}`)),
  ])('all of number %# is found, also after an escape in a log', (secret) => {
    for (const before of ['', 'key=', '_', '\n', '\\n', '%20', '\u001B[0m']) {
      const log = `${before}${secret}, it said`;
      expect(textsIn({ comments: [{ text: log }] })).toEqual([secret]);
      expect(mayHoldCredential(Buffer.from(JSON.stringify(log)))).toBe(true);
    }
    expect(suspectedKind(secret)).toBeDefined();
  });

  test("AWS's secret is known by its name, which stays", () => {
    const [key, token] = [noise(40), `IQoJ${noise(200)}==`];
    expect(textsIn(`AWS_SECRET_ACCESS_KEY=${key}\n{"SessionToken": "${token}"}`)).toEqual([key, token]);
  });

  const [keyId, secret] = [`AKIA${noise(16).toUpperCase()}`, `a1B/${noise(36)}`];
  test.each([
    { notes: `AWS Access Key ID [None]: ${keyId}\nAWS Secret Access Key [None]: ${secret}` },
    { notes: `Access key ID,Secret access key\n${keyId},${secret}\nas of ${'0a'.repeat(20)}` },
    { notes: `access_key = "${keyId}"\\nsecret_key = "${secret}"` },
    { user: keyId, password: secret },
    { AccessKeyId: keyId, SecretAccessKey: secret },
  ])("AWS's secret needs no name beside its key, in record %#", (record) =>
    expect(findInRecord('keys', 'x', record).map(({ text }) => text)).toEqual([keyId, secret]),
  );

  test('a piece of a link is no secret beside a key, and Markdown hides none', () => {
    expect(textsIn(`${keyId}, see https://github.com/Acme/billing/blob/main/lib/S3Adapter.ts`)).toEqual([keyId]);
    const key = `AIza${noise(10)}-_${noise(23)}`;
    expect(textsIn(key.replace('_', '\\_'))).toEqual([key]);
  });

  test('a key may name a secret, and a private key may be a list of lines', () => {
    expect([textsIn({ SecretAccessKey: secret }), textsIn({ password: secret })]).toEqual([[secret], []]);
    expect(textsIn({ log: pem('PRIVATE KEY').split(/(?<=\n)/) })).toEqual(KEY_LINES.split('\n'));
    expect(textsIn([pem('PRIVATE KEY'), 'and more'])).toEqual([pem('PRIVATE KEY')]);
  });

  test.each([
    'sk-1234-fix-AuthenticationProvider-timeout',
    'hf_AutoModelForSequenceClassificationWrapper',
    ['sk', 'test', 'YourSecretKeyGoesHere123'].join('_'),
    `It fails at -----BEGIN PRIVATE KEY----- since ${'0a'.repeat(32)}`,
    'Classic tokens start with ghp_ and the others with github_pat_',
    `export GITHUB_TOKEN=ghp_${'x'.repeat(36)}`,
    ['AKIA', 'IOSFODNN7EXAMPLE'].join(''),
    'SLACK_TOKEN=xoxb-your-bot-token-goes-here',
    'password=hunter22 and postgres://app:app123@localhost/db',
    'Authorization: Bearer abcdefghij0123456789abcdef',
    'The file starts with -----BEGIN RSA PRIVATE KEY----- and ends with -----END RSA PRIVATE KEY-----',
    'On the branch sk-1234-fix-the-internationalization-of-the-login-page',
    `task-${noise(40)}`,
  ])('talk passes: %s', (text) => expect(textsIn(text)).toEqual([]));
});

test('a write warns, and each way of pushing stops until the text is allowed', () => {
  const { sandbox, a, b } = team();
  a.sl('hooks install');
  const tip = sandbox.tip();
  const warning = a.sl(['comment', id(1), `It fails with ${TOKEN}`]).stderr;
  a.write(FILE, a.read().replace('"title":"Task 2"', `"title":"Task 2","notes":"\\u0067${TOKEN.slice(1)}2"`));
  a.sl(`update ${id(2)} --notes gone`);
  const error = a.error('sync', 4);
  expect(error).toMatchObject({
    code: 'SECRET_FOUND',
    secrets: [
      { id: id(1), field: 'comments' },
      { id: id(2), field: 'notes' },
    ],
  });
  for (const line of [`claim ${id(3)}`, 'sync --dry-run', 'sync --watch', 'recover --force-push --yes'])
    expect(a.error(line, 4).code).toBe('SECRET_FOUND');
  const byHand = a.run('git', `push origin ${BRANCH}`, { exit: 1 }).stderr;
  a.run('git', `push origin ${BRANCH}:other`, { exit: 1 });
  const withCode = a.run('git', 'push origin main:feature').stderr;
  for (const text of [warning, byHand, withCode]) expect(text).toContain(`${id(1)} comments seems to hold a secret`);
  expect(warning + byHand + withCode + JSON.stringify(error)).not.toContain(TOKEN.slice(4, 20));
  expect(sandbox.tip()).toBe(tip);

  a.sync('--allow-secrets --no-push');
  expect(a.sync().state).toBe('synced');
  b.sync();
  expect(b.sl(`update ${id(1)} -p 0`).stderr).not.toContain('secret');
  b.sl(`restore ${id(2)} --from HEAD~2`);
  expect([b.record(2).notes, b.sync().state]).toEqual([`${TOKEN}2`, 'synced']);
  b.sl(`update ${id(3)} -p 0`);
  expect(b.error(`sync --squash -m ${TOKEN}4`, 4).secrets).toMatchObject([{ id: null, file: null }]);
  b.sl('purge --found --yes');
  b.sl(['update', id(3), '--notes', `${TOKEN}3`]);
  expect(b.error('sync', 4).secrets).toMatchObject([{ id: id(3) }]);
  expect(b.sync('', { env: { SL_SYNC_CHECK_SECRETS: 'false' } }).state).toBe('synced');
});

test('the report of a sync that publishes nothing repeats no secret', () => {
  const { a, b } = team();
  a.sl(`update ${id(1)} --title Theirs`);
  a.sync();
  for (const number of [1, 2]) b.sl(`update ${id(number)} --title ${TOKEN}`);
  for (const line of ['sync --dry-run', 'sync --dry-run --json', 'sync', 'sync --no-push']) {
    const { text } = b.sl(line, { exit: 'any' });
    expect([text.includes('[secret]'), text.includes(TOKEN.slice(4, 12))], line).toEqual([true, false]);
  }
});

test('a conflict that holds a text which its record had published stops nobody', () => {
  const { a, b } = team();
  a.sl(`update ${id(1)} --description ${TOKEN}`);
  a.sync('--allow-secrets');
  b.sync();
  a.sl(`update ${id(1)} --description Vault`);
  a.sync();
  b.sl(`update ${id(1)} --description Ask`);
  expect([b.sync('--no-push').conflicts.length, b.sync().state]).toEqual([1, 'synced']);
});

test('what is published elsewhere is no secret beside a new key', () => {
  const word = `a1B${noise(37)}`;
  const { a } = team(1, [issue(1, { notes: word }), issue(2)]);
  a.sl(['comment', id(2), `AKIA${noise(16).toUpperCase()} ${word}`]);
  expect(a.json('purge --found --yes').published).toEqual([]);
  expect([a.record(1).notes, a.sync().state]).toEqual([word, 'synced']);
});

test('a bridge reports no secret that it pulled', async () => {
  const { a, fake } = await bridged('github', issues(1), 2);
  await a.bridge();
  fake.edit(fake.issues()[0].ref, { title: TOKEN });
  const error = await a.bridge().catch((thrown) => thrown);
  expect([error.code, JSON.stringify(error.details).includes(TOKEN)]).toEqual(['SECRET_FOUND', false]);
});

test('a bridge sends no secret, though the ledger has no remote to stop it', async () => {
  const { a, fake, writes } = await bridged('github', issues(1));
  await a.bridge();
  const before = writes().length;
  await a.ledger.issues.comment(id(1), TOKEN);
  a.append(issue(2, { description: `${TOKEN}2` }));
  await expect(a.bridge()).rejects.toMatchObject({ code: 'SECRET_FOUND', details: { secrets: { length: 2 } } });
  expect(writes()).toHaveLength(before);
  await a.ledger.sync({ allowSecrets: true });
  await a.bridge();
  expect(fake.issues()).toHaveLength(2);
});
