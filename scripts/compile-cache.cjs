// V8's bytecode for the program, one entry for each command, in the user's cache folder.
// V8 crashes on bytecode that is damaged or from another release of the same Node major, so both are ruled out here.
const fs = require('node:fs');
const paths = require('node:path');

const DAY = 86_400_000;
const UNUSED_FOR = 30 * DAY;
const MAX_ENTRIES = 200;
const WRITABLE_BY_OTHERS = 0o022;

// Only the pages that are written cost anything.
let scratch = Buffer.allocUnsafeSlow(4 * 2 ** 20);

/** Reads into memory that the next call reuses. Fresh memory costs more than the reading does. */
exports.readBriefly = function readBriefly(path) {
  const descriptor = fs.openSync(path, 'r');
  try {
    const { size } = fs.fstatSync(descriptor);
    if (size > scratch.length) scratch = Buffer.allocUnsafeSlow(size);
    let length = 0;
    for (let read = 1; read > 0 && length < size; length += read)
      read = fs.readSync(descriptor, scratch, length, size - length, length);
    return scratch.subarray(0, length);
  } finally {
    fs.closeSync(descriptor);
  }
};

/** `undefined` when there is no place for a cache. */
exports.openCache = function openCache(bundle, source) {
  const folder = cacheFolder();
  const node = attempt(() => fs.statSync(process.execPath));
  if (folder === undefined || node === undefined) return undefined;
  // The build puts the bundle's hash in its first line.
  const bundleHash = /^\/\/ (\w+)/.exec(source)?.[1];
  const build = `${process.version}-${node.size}-${bundleHash}`;
  const key = [build, process.arch, process.versions.v8, process.execPath, node.mtimeMs, fs.statSync(bundle).mtimeMs];
  const cache = {
    folder,
    key: JSON.stringify(key),
    pathOf: (name) => paths.join(folder, `${build}-${name.replace(' ', '-')}`),
  };
  return {
    readFirst: (names) => attempt(() => readFirst(cache, names)),
    write: (name, saves, compile) => attempt(() => write(cache, name, saves, compile)),
  };
};

function cacheFolder() {
  const { XDG_CACHE_HOME, LOCALAPPDATA, HOME, SL_NO_COMPILE_CACHE } = process.env;
  if (SL_NO_COMPILE_CACHE) return undefined;
  const inHome = HOME && paths.join(HOME, process.platform === 'darwin' ? 'Library/Caches' : '.cache');
  const usual = process.platform === 'win32' ? LOCALAPPDATA : inHome;
  const parent = [XDG_CACHE_HOME, usual].find((path) => path && paths.isAbsolute(path));
  return parent && paths.join(parent, 'specledger-sync');
}

function readFirst(cache, names) {
  if (!isPrivate(fs.lstatSync(cache.folder))) return undefined;
  const name = names.find((candidate) => fs.existsSync(cache.pathOf(candidate)));
  if (name === undefined) return undefined;
  const stat = fs.lstatSync(cache.pathOf(name));
  if (!stat.isFile() || !isPrivate(stat)) return undefined;
  const entry = decode(exports.readBriefly(cache.pathOf(name)), cache.key);
  // Another run of a command may need other functions, so an entry is saved again: after 4 s, 16 s and so on, then daily.
  return entry && { ...entry, name, isDue: Date.now() - stat.mtimeMs > Math.min(DAY, 1000 * 4 ** entry.saves) };
}

/** The bytecode is there twice. Comparing the copies finds damage, and is much quicker than loading a hash function. */
function encode(key, saves, bytecode) {
  return Buffer.concat([bytecode, bytecode, Buffer.from(`\n${saves} ${bytecode.length} ${key}`)]);
}

function decode(bytes, key) {
  const end = bytes.lastIndexOf('\n');
  const [, saves, length, storedKey] = /^\n(\d+) (\d+) (.*)$/.exec(bytes.toString('utf8', end)) ?? [];
  if (storedKey !== key || end !== 2 * Number(length)) return undefined;
  const bytecode = bytes.subarray(0, end / 2);
  return bytecode.equals(bytes.subarray(end / 2, end)) ? { bytecode, saves: Number(saves) } : undefined;
}

function write({ folder, key, pathOf }, name, saves, compile) {
  if (!makeFolder(folder) || !isPrivate(fs.lstatSync(folder))) return;
  const temporary = `${pathOf(name)}.${process.pid}.tmp`;
  const descriptor = fs.openSync(temporary, 'wx', 0o600);
  try {
    try {
      fs.writeFileSync(descriptor, encode(key, saves, compile()));
    } finally {
      fs.closeSync(descriptor);
    }
    fs.renameSync(temporary, pathOf(name));
  } catch (error) {
    fs.unlinkSync(temporary);
    throw error;
  }
  prune(folder);
}

/** Only inside a folder of our own: under `sudo`, HOME may be someone else's. */
function makeFolder(folder) {
  if (fs.existsSync(folder)) return true;
  const parent = paths.dirname(folder);
  if (!fs.existsSync(parent) && isOurs(fs.statSync(paths.dirname(parent)))) fs.mkdirSync(parent, { mode: 0o700 });
  if (!isOurs(fs.statSync(parent))) return false;
  fs.mkdirSync(folder, { mode: 0o700 });
  return true;
}

function prune(folder) {
  const newestFirst = fs
    .readdirSync(folder)
    .filter((name) => /^v\d+\./.test(name))
    .map((name) => ({ path: paths.join(folder, name), savedAt: fs.lstatSync(paths.join(folder, name)).mtimeMs }))
    .toSorted((first, second) => second.savedAt - first.savedAt);
  for (const [index, { path, savedAt }] of newestFirst.entries())
    if (index >= MAX_ENTRIES || Date.now() - savedAt > UNUSED_FOR) fs.unlinkSync(path);
}

function isOurs(stat) {
  return process.platform === 'win32' || stat.uid === process.geteuid();
}

/** Bytecode is run as it is, so nobody else may have been able to write it. */
function isPrivate(stat) {
  return process.platform === 'win32' || (isOurs(stat) && (stat.mode & WRITABLE_BY_OTHERS) === 0);
}

/** The program works without its cache, so a failure is only shown when debugging. */
function attempt(operation) {
  try {
    return operation();
  } catch (error) {
    if (process.env.SL_DEBUG && error.code !== 'ENOENT')
      console.error(`The compile cache is not used: ${error.message}`);
    return undefined;
  }
}
