import { readFileSync } from 'node:fs';

export const BRANCH = 'specledger-sync';
export const SPEC = '001-demo';
export const FILE = `specledger/${SPEC}/issues.jsonl`;

export const id = (number) => `SL-${String(number).padStart(6, '0')}`;
export const time = (second) => new Date(Date.UTC(2026, 1, 1) + second * 1000).toISOString();
export const issue = (number, fields = {}) => ({
  id: id(number),
  title: `Task ${number}`,
  status: 'open',
  priority: 2,
  issue_type: 'task',
  spec_context: SPEC,
  created_at: time(0),
  updated_at: time(0),
  ...fields,
});
export const issues = (count, first = 1) => Array.from({ length: count }, (_, index) => issue(first + index));
export const toJsonl = (records) => records.map((record) => `${JSON.stringify(record)}\n`).join('');
export const fromJsonl = (text) =>
  text
    .split('\n')
    .filter((line) => line.trim())
    .map((line) => JSON.parse(line));
export const idsOf = (records) => records.map((record) => record.id);
export const fixture = (name) => readFileSync(new URL(`../../fixtures/${name}`, import.meta.url), 'utf8');
