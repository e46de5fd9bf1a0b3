import { toLedgerError } from '../../../merge/error.js';
import type { Notice } from '../../../sync/records/types.js';

const FRESH_FOR_MS = 10_000;

/** Fetches now, and again when the page is loaded later. If that fails, the last one is shown, with its age. */
export async function keepFresh(
  fetchSnapshot: () => Promise<string>,
  notify: (notice: Notice) => void,
): Promise<() => Promise<string>> {
  let json = await fetchSnapshot();
  let fetchedAt = Date.now();
  return async () => {
    if (Date.now() - fetchedAt < FRESH_FOR_MS) return json;
    fetchedAt = Date.now();
    try {
      json = await fetchSnapshot();
    } catch (error) {
      notify({ level: 'warning', message: toLedgerError(error).message, hint: 'The page shows what was last read.' });
    }
    return json;
  };
}
