import { LedgerError } from '../../merge/error.js';

export const FORMAT_PATH = '.specledger/ledger/format.json';
const FORMAT_VERSION = 1;
export const FORMAT_MARKER = Buffer.from(`{"format_version":${FORMAT_VERSION}}\n`);

/** Whether a marker names a version at all. One that is newer than ours is refused. */
export function isKnownFormat(marker: Buffer | undefined, branch: string): boolean {
  const digits = marker && /"format_version"\s*:\s*(\d+)/.exec(marker.toString())?.[1];
  if (digits === undefined) return false;
  const version = Number(digits);
  if (version <= FORMAT_VERSION) return version > 0;
  const message = `The ledger on ${branch} has format version ${version}, and this program knows version ${FORMAT_VERSION}.`;
  throw new LedgerError('FORMAT_TOO_NEW', message, 'Upgrade specledger-sync. Nothing was changed.');
}

export function notALedger(branch: string): LedgerError {
  const message = `The branch ${branch} exists, but is not a ledger: it has no ${FORMAT_PATH}.`;
  return new LedgerError('NOT_A_LEDGER', message, 'Choose an unused name with `sl config set sync.branch NAME`.');
}
