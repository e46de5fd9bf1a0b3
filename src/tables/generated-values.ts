import { randomBytes } from 'node:crypto';
import sqlite from 'node-sqlite3-wasm';
import { messageOf } from '../../merge/error.js';
import type { Json } from '../../merge/types.js';
import { invalid } from '../text/errors.js';

/** Works out a default such as CURRENT_TIMESTAMP. As a column's default, SQLite lets it hold no query. */
export function computeDefault(field: string, expression: string): Json {
  const database = new sqlite.Database(':memory:');
  try {
    database.run(`CREATE TABLE defaults (value DEFAULT (${expression}))`);
    const { value = null } = database.get('INSERT INTO defaults DEFAULT VALUES RETURNING value') ?? {};
    if (value instanceof Uint8Array) return Buffer.from(value).toString('hex');
    return typeof value === 'bigint' ? String(value) : (value as Json);
  } catch (error) {
    throw invalid(`The default of ${field} can't be worked out: ${messageOf(error)}.`);
  } finally {
    database.close();
  }
}

/** Random, since two clones that count would give one number to different rows. The prefix keeps it from looking like one. */
export function newRowId(): string {
  return `r-${randomBytes(8).toString('hex')}`;
}
