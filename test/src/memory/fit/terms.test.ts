import { expect, test } from 'vitest';
import { isEveryday, termsOf } from '../../../../src/memory/fit/terms.js';

test.each([
  'key keys Keys',
  'rotate rotates rotated rotating rotation rotations',
  'retry retries retried retrying',
  'cache caches cached caching',
  'commit commits committed committing',
  'configure configured configuring configuration',
  'authenticate authenticated authentication',
  'verify verified verification',
  'deploy deploys deployed deployment deployments',
  'document documented documentation',
  'sign signed signing signature signatures',
  'process processes processing',
  'status statuses',
  'index indexes indexed',
  'cafe Café cafés ｃａｆｅ',
  'Straße strasse',
  'миграция миграции миграцию миграциями',
])('these are one term: %s', (forms) => {
  const terms = termsOf(forms);
  expect([terms.length, new Set(terms).size]).toEqual([forms.split(' ').length, 1]);
});

test.each(['form format', 'segment seg', 'redis red', 'port portal', 'docker dock', '3000 4000'])(
  'these are two: %s',
  (words) => {
    expect(new Set(termsOf(words)).size).toBe(2);
  },
);

test.each([
  ['refreshToken', 'refresh_token'],
  ['REFRESH_TOKEN', 'refresh-tokens'],
  ['HTTPServer', 'http server'],
  ['PostgreSQL', 'postgresql'],
  ['web-hook', 'webhook'],
  ['(see src/billing/invoice.ts:12)', 'invoice.ts'],
  ['C:\\billing\\invoice.ts', 'billing/invoice.ts'],
  ['«clé» d’API', 'cle API'],
  ['运行数据库迁移之前先备份', '数据库迁移'],
  ['テストサーバーの証明書を更新する', '証明書 サーバー'],
  ['Redisの接続', 'redis 接続'],
  ['인증서를 갱신', '인증서'],
  ['สำรองฐานข้อมูลก่อน', 'ข้อมูล'],
])('%s has the terms of %s', (text, part) => {
  expect(termsOf(part)).not.toEqual([]);
  expect(termsOf(text)).toEqual(expect.arrayContaining(termsOf(part)));
});

test.each(['', "It isn't, and it won't be", 'für die und das', 'a 1 22 -- ... 🙂', 'のです', 'x'.repeat(50_000)])(
  'text %# has no terms',
  (text) => {
    expect(termsOf(text)).toEqual([]);
  },
);

test('an everyday word is known in each of its forms', () => {
  expect(termsOf('Fixes added failing tests webhook').map(isEveryday)).toEqual([true, true, true, true, false]);
});
