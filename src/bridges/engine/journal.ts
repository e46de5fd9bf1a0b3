import { dirname } from 'node:path';
import { isObject } from '../../../merge/codec/json.js';
import type { JsonRecord } from '../../../merge/types.js';
import { readText, removeFile, writeFile } from '../../../sync/disk/files.js';
import { makeFolder } from '../../../sync/disk/sharing.js';
import type { Draft } from '../../../sync/records/draft.js';
import { jsonOrText } from '../../text/records-input.js';
import { putIfLater } from './rows.js';

/**
 * The rows that a run has made since its last commit, so that the next run knows what may have been sent.
 * A commit for each request would be slow, and fill the log.
 */
export class Journal {
  constructor(readonly path: string) {}

  get isEmpty(): boolean {
    return readText(this.path) === undefined;
  }

  readonly add = (row: JsonRecord): void => {
    makeFolder(dirname(this.path));
    // The newline comes first, so that a line that a kill cut short can't spoil the next.
    writeFile(this.path, `\n${JSON.stringify(row)}`, { flag: 'a', flush: true });
  };

  applyTo(draft: Draft): void {
    for (const line of (readText(this.path) ?? '').split('\n')) {
      // A line that was cut short is as if the kill had come just before it.
      const row = jsonOrText(line);
      if (isObject(row) && typeof row.id === 'string') putIfLater(draft, row as JsonRecord);
    }
  }

  clear(): void {
    removeFile(this.path);
  }
}
