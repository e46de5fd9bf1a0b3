import * as fs from 'node:fs';
import { expect } from 'vitest';
import type { Place } from './sandbox.js';

export const objectFile = (oid: string) => `.git/objects/${oid.slice(0, 2)}/${oid.slice(2)}`;

/** Unpacks every pack, so that one object can be harmed. */
export function loosen(place: Place): void {
  const packs = packsOf(place).map((pack) => fs.readFileSync(place.path(pack)));
  place.remove('.git/objects/pack');
  fs.mkdirSync(place.path('.git/objects/pack'));
  for (const input of packs) place.git('unpack-objects -q', { input });
}

export function packsOf(place: Place): string[] {
  const names = fs.readdirSync(place.path('.git/objects/pack')).filter((name) => name.endsWith('.pack'));
  return names.map((name) => `.git/objects/pack/${name}`);
}

const rewrite = (change: (bytes: Buffer) => Buffer) => (place: Place, file: string) => {
  const bytes = fs.readFileSync(place.path(file));
  place.remove(file);
  place.write(file, change(bytes));
};

export const HARMS = {
  removed: (place: Place, file: string) => place.remove(file),
  emptied: rewrite(() => Buffer.alloc(0)),
  truncated: rewrite((bytes) => bytes.subarray(0, Math.floor(bytes.length * 0.8))),
  extended: rewrite((bytes) => Buffer.concat([bytes, Buffer.alloc(100)])),
  zeroed: rewrite((bytes) => bytes.fill(0)),
  unsealed: rewrite((bytes) => bytes.fill(0, bytes.length - 4)),
  garbled: rewrite((bytes) => bytes.fill(0x55, bytes.length >> 1, (bytes.length >> 1) + 4)),
};

/** Turns over one byte of an object in the clone's only pack. */
export function flipInPack(place: Place, name: string): void {
  const [pack] = packsOf(place);
  const listing = place.git('show-index', { input: fs.readFileSync(place.path(pack.replace(/pack$/, 'idx'))) });
  const offset = Number(new RegExp(`^(\\d+) ${place.git(['rev-parse', name])}`, 'm').exec(listing)?.[1]) + 20;
  rewrite((bytes) => bytes.fill(~bytes[offset], offset, offset + 1))(place, pack);
}

/** What the check of objects says, as one text. */
export function objectFindings(place: Place, flags = '', options = {}): string {
  const { findings } = place.json(`doctor ${flags}`, { exit: 'any', ...options });
  return findings
    .filter(({ check }) => check === 'objects')
    .map(({ level, message, remedy = '' }) => `${level}: ${message} ${remedy}`)
    .join('\n');
}

export function expectGitWorks(place: Place): void {
  const { text, exitCode } = place.run('git', 'fsck --no-dangling', { exit: 'any' });
  expect([text.replace(/^notice: .*\n/gm, ''), exitCode]).toEqual(['', 0]);
  place.git('gc -q');
}
