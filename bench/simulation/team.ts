// Real clones of real remotes, and what the simulation remembers about each.
import { mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { JsonRecord, Settings, SpecLedger } from '../../src/index.js';
import type { Lines } from './cells.js';
import { EXPORTS, Folder, HIDDEN_ISSUES } from './folder.js';
import { Model, type Shown, type Write } from './model.js';
import type { Program } from './program.js';

const GIT_CONFIG = `[user]
name = simulator
email = simulator@example.com
[init]
defaultBranch = main
[maintenance]
auto = false
[receive]
autogc = false
[core]
attributesFile = ~/attributes
`;

/** One data branch of one clone. */
export interface Copy {
  /** The writes that have reached it. */
  known: Set<Write>;
  tip?: string;
  shown?: Shown;
}

export class Clone extends Folder {
  /** Milliseconds. */
  skew = 0;
  isOffline = false;
  codeBranch = 'main';
  dataBranch = 'main';
  readonly copies = new Map<string, Copy>();
  /** What was typed into its files, and is still there. `sl` has not run since. */
  unseen: Write[] = [];
  readonly #made = new Map<string, Set<Write>>();
  /** Its files and its HEAD when `sl` last ran. */
  lastLook: { files: Lines; head: Lines } = { files: new Map(), head: new Map() };
  /** The stamps that its ledger has shown. */
  readonly stamps = new Set<unknown>();
  /** What an editor holds, by path. */
  readonly buffers = new Map<string, JsonRecord[]>();
  /** What the product has said since the model last listened. */
  said: string[] = [];

  constructor(
    root: string,
    readonly name: string,
    readonly program: Program,
  ) {
    super(join(root, name));
  }

  open(settings: Partial<Settings> = {}): Promise<SpecLedger> {
    const onNotice = ({ message }: { message: string }): void => void this.said.push(message);
    return this.program.openLedger({ cwd: this.dir, actor: this.name, settings, onNotice });
  }

  copyOf(branch = this.dataBranch): Copy {
    const copy = this.copies.get(branch) ?? { known: new Set() };
    this.copies.set(branch, copy);
    return copy;
  }

  /** Every write that was made here on this data branch. One on another runs beside them, as a teammate's does. */
  get made(): Set<Write> {
    const made = this.#made.get(this.dataBranch) ?? new Set<Write>();
    this.#made.set(this.dataBranch, made);
    return made;
  }

  /** The writes that whoever writes here comes after. */
  get past(): Write[] {
    return [...this.copyOf().known, ...this.made];
  }

  /** A draft writes no export that git tracks. */
  get shownExports(): string[] {
    return this.dataBranch === 'main' ? EXPORTS : [HIDDEN_ISSUES];
  }
}

export class Team {
  readonly root = realpathSync(mkdtempSync(join(tmpdir(), 'sl-simulate-')));
  readonly origin = new Folder(join(this.root, 'origin.git'));
  readonly backup = new Folder(join(this.root, 'backup.git'));
  readonly clones: Clone[] = [];
  readonly model = new Model();
  /** The writes that each commit of a ledger was seen to account for. They reach whoever gets that commit. */
  readonly knownAt = new Map<string, ReadonlySet<Write>>();
  /** Typed values that `sl` has not met, and that are unique, so that they can be followed through git. */
  readonly traced = new Set<Write>();
  /** The stamps that something other than `sl` gave. */
  readonly outsideStamps = new Set<unknown>();
  /** The unique values that were written on a draft, with its name, until that is merged anywhere. */
  readonly onDraft = new Map<string, string>();
  /** The lines that a merge of the code has doubled: it sees three files, and keeps both sides' blocks whole. */
  readonly doubledInGit = new Set<string>();
  readonly codeCommits: { dir: string; id: string }[] = [];
  readonly deletedIds: string[] = [];
  /** Pairs of keys: the first blocks the second. */
  readonly links: { made: [string, string][]; removed: Set<string> } = { made: [], removed: new Set() };
  /** Someone has rewritten or deleted a published branch. */
  wasRewritten = false;
  #tokens = 0;

  constructor(readonly program: Program) {
    for (const name of Object.keys(process.env)) if (/^(?:GIT_|SL_|XDG_)/.test(name)) delete process.env[name];
    Object.assign(process.env, { HOME: this.root, GIT_CONFIG_NOSYSTEM: '1' });
    writeFileSync(join(this.root, '.gitconfig'), GIT_CONFIG);
    writeFileSync(join(this.root, 'attributes'), '*.jsonl merge=chosen\n');
    for (const { dir } of [this.origin, this.backup]) new Folder(this.root).git('init', '--bare', '--template=', dir);
  }

  addClone(): Clone {
    const clone = new Clone(this.root, `clone${this.clones.length}`, this.program);
    new Folder(this.root).git('clone', this.origin.dir, clone.dir);
    clone.git('remote', 'add', 'backup', this.backup.dir);
    this.clones.push(clone);
    return clone;
  }

  /** A value that nobody has written yet. */
  token(clone: Clone): string {
    const token = `t${String(++this.#tokens).padStart(4, '0')}`;
    if (clone.dataBranch !== 'main') this.onDraft.set(token, clone.dataBranch);
    return token;
  }

  /** The writes that a commit's history accounts for. */
  knownIn(folder: Folder, commit: string): Write[] {
    const history = folder.git('rev-list', commit).split('\n');
    return history.flatMap((ancestor) => [...(this.knownAt.get(ancestor) ?? [])]);
  }

  remove(): void {
    rmSync(this.root, { recursive: true, force: true, maxRetries: 5 });
  }
}
