// Git's own walks stop at the first commit that is missing. This one goes on, and tells what leads to the gaps.
import { join } from 'node:path';
import { addTo } from '../../../merge/multimap.js';
import { readText } from '../../disk/files.js';
import { listLooseObjects } from '../packs.js';
import type { Repository } from '../repository.js';
import { git } from '../runner.js';
import { isCorruptLoose } from './object-files.js';

export interface GitObject {
  type: string;
  /** What it refers to. A commit has its tree first, then its parents. */
  links: string[];
}

export interface TreeEntry {
  mode: string;
  /** In latin1, which keeps any bytes. */
  name: string;
  oid: string;
}

export const FOLDER_MODE = '40000';
export const SUBMODULE_MODE = '160000';
const OBJECTS_AT_ONCE = 5000;
const FATAL = 128;
// The commit graph answers for commits that are gone.
const CONFIG = ['core.commitGraph=false', 'core.multiPackIndex=false'];

export class ObjectGraph {
  readonly present = new Map<string, GitObject>();
  /** Missing, or unreadable. */
  readonly lost = new Set<string>();
  /** The type that each object must have, as far as what refers to it says. */
  readonly #types = new Map<string, string>();
  readonly #loose: Set<string>;
  readonly #shallow: string;
  #broken: Set<string> | undefined;

  /** `reader` is where git runs, and must see the objects of `repo`. */
  constructor(
    readonly repo: Repository,
    readonly reader = repo,
  ) {
    this.#loose = new Set(listLooseObjects(repo));
    this.#shallow = readText(join(repo.commonDir, 'shallow')) ?? '';
  }

  /** Adds these objects, and all that they reach. */
  walk(roots: Iterable<string>, type = 'commit'): this {
    this.#broken = undefined;
    let pending = [...roots].filter((oid) => this.#expect(oid, type));
    while (pending.length > 0) {
      const next: string[] = [];
      const oids = [...pending, ...this.#earlierCommits(pending)];
      const blobs = oids.filter((oid) => this.typeOf(oid) === 'blob');
      const others = oids.filter((oid) => this.typeOf(oid) !== 'blob');
      this.#read(blobs, '--batch-check', next);
      this.#read(others, '--batch', next);
      pending = next;
    }
    return this;
  }

  has(oid: string): boolean {
    return this.#types.has(oid);
  }

  typeOf(oid: string): string | undefined {
    return this.present.get(oid)?.type ?? this.#types.get(oid);
  }

  /** For what a partial clone may lack. */
  excuse(oid: string): void {
    this.#broken = undefined;
    this.lost.delete(oid);
  }

  /** The lost objects, and all that lead to one. */
  get broken(): ReadonlySet<string> {
    if (this.#broken) return this.#broken;
    const referrers = new Map<string, string[]>();
    for (const [oid, { links }] of this.lost.size > 0 ? this.present : [])
      for (const link of links) addTo(referrers, link, oid);
    const broken = new Set(this.lost);
    for (const oid of broken) for (const referrer of referrers.get(oid) ?? []) broken.add(referrer);
    return (this.#broken = broken);
  }

  #expect(oid: string, type: string): boolean {
    if (this.#types.has(oid)) return false;
    this.#types.set(oid, type);
    return true;
  }

  /** As far as git gets by itself, which saves a process for each generation. */
  #earlierCommits(oids: readonly string[]): string[] {
    const commits = oids.filter((oid) => this.typeOf(oid) === 'commit');
    if (commits.length === 0) return [];
    const { stdout } = git(this.reader, ['rev-list', '--ignore-missing', '--stdin'], {
      input: `${commits.join('\n')}\n`,
      allow: [FATAL],
      config: CONFIG,
      env: { GIT_SHALLOW_FILE: join(this.repo.commonDir, 'shallow') },
    });
    return (stdout.toString().match(/^\w+(?=\n)/gm) ?? []).filter((oid) => this.#expect(oid, 'commit'));
  }

  #read(all: readonly string[], flag: '--batch' | '--batch-check', next: string[]): void {
    for (const oid of all) if (this.#loose.has(oid) && isCorruptLoose(this.repo, oid)) this.lost.add(oid);
    const oids = all.filter((oid) => !this.lost.has(oid));
    for (let done = 0; done < oids.length;) {
      const batch = oids.slice(done, done + OBJECTS_AT_ONCE);
      const input = `${batch.join('\n')}\n`;
      const { stdout } = git(this.reader, ['cat-file', flag], { input, allow: [FATAL], config: CONFIG });
      let offset = 0;
      for (const oid of batch) {
        done++;
        const start = stdout.indexOf(0x0a, offset) + 1;
        const [, type = '', size] = stdout.toString('latin1', offset, start).trim().split(' ');
        const hasContent = size !== undefined && flag === '--batch';
        offset = hasContent ? start + Number(size) + 1 : start;
        // Git died at this object, so the rest are asked for again.
        const hasDied = start === 0 || offset > stdout.length;
        if (hasDied || size === undefined) this.lost.add(oid);
        else this.#add(oid, type, stdout.subarray(start, offset), next);
        if (hasDied) break;
      }
    }
  }

  #add(oid: string, type: string, content: Buffer, next: string[]): void {
    const links = this.#linksOf(oid, type, content);
    this.present.set(oid, { type, links: links.map(([link]) => link) });
    for (const [link, linkType] of links) if (this.#expect(link, linkType)) next.push(link);
  }

  #linksOf(oid: string, type: string, content: Buffer): [oid: string, type: string][] {
    if (type === 'tree')
      return parseTree(content, oid.length / 2)
        .filter(({ mode }) => mode !== SUBMODULE_MODE)
        .map((entry) => [entry.oid, entry.mode === FOLDER_MODE ? 'tree' : 'blob']);
    // Of a tag's object it is only asked whether it is there.
    if (type === 'tag')
      return [...content.toString('latin1').matchAll(/^object (\w+)/g)].map(([, link = '']) => [link, 'blob']);
    if (type !== 'commit') return [];
    const header = content.toString('latin1', 0, content.indexOf('\n\n'));
    const [tree = '', ...parents] = header.match(/(?<=^(?:tree|parent) )\w+/gm) ?? [];
    const kept = this.#shallow.includes(oid) ? [] : parents;
    return [[tree, 'tree'], ...kept.map((parent): [string, string] => [parent, 'commit'])];
  }
}

export function parseTree(content: Buffer, idBytes: number): TreeEntry[] {
  const entries: TreeEntry[] = [];
  for (let start = 0, end = content.indexOf(0); end >= 0; start = end + 1 + idBytes, end = content.indexOf(0, start)) {
    const space = content.indexOf(0x20, start);
    entries.push({
      mode: content.toString('latin1', start, space),
      name: content.toString('latin1', space + 1, end),
      oid: content.toString('hex', end + 1, end + 1 + idBytes),
    });
  }
  return entries;
}
