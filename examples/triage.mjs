// Run with `node examples/triage.mjs`. It works in a temporary repository, and removes it afterwards.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { LedgerError, openLedger } from 'specledger-sync';

const cwd = mkdtempSync(join(tmpdir(), 'triage-'));
execFileSync('git', ['init', '--quiet'], { cwd });

const ledger = await openLedger({ cwd, actor: 'triage-bot' });
const design = await ledger.issues.create({ title: 'Design the form', spec: '001-login', priority: 1 });
const build = await ledger.issues.create({ title: 'Build it', spec: '001-login', priority: 0 });
await ledger.issues.link(design.id, 'blocks', build.id);

const [next] = await ledger.issues.ready();
console.log(`Next up: ${next.title}`);

try {
  await ledger.issues.link(build.id, 'blocks', design.id);
} catch (error) {
  if (!(error instanceof LedgerError)) throw error;
  console.log(`${error.code}: ${error.message}`);
}

console.log((await ledger.sql('select count(*) as issues from issues')).rows);
console.log((await ledger.sync()).state);
rmSync(cwd, { recursive: true });
