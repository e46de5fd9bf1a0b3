// The browsers for the page's tests and its benchmark.
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

const folders = (process.env.PATH ?? '').split(delimiter);

function findOnPath(names) {
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find((path) => existsSync(path));
}

/** Each is `undefined` if there is none. */
export const BROWSER = process.env.CHROMIUM_PATH || findOnPath(['chromium', 'chromium-browser', 'google-chrome']);
export const FIREFOX = process.env.FIREFOX_PATH || findOnPath(['firefox-esr', 'firefox']);

/** With these, Chromium uses no network of its own accord. */
export const BROWSER_FLAGS = [
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];
