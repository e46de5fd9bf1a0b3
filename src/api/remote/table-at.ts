import { bookkeepingTableAt } from '../../../sync/records/bookkeeping.js';
import { Layout } from '../../model/layout.js';

/** The code branch names the folder of the issues, and it isn't fetched, so any folder counts. */
export function tableAt(path: string): string | undefined {
  return bookkeepingTableAt(path) ?? new Layout(path.split('/').slice(0, -2).join('/') || '.').tableAt(path);
}
