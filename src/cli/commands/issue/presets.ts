// `sl issue X` is `sl X` with SpecLedger's defaults. Every difference between the two is here.
import type { CommandSpec, OptionSpec } from '../../command.js';
import type { Listing } from '../../issue-listing.js';

type Given = { all?: boolean; label?: string[]; anyLabel?: string[]; commits?: boolean };

interface Preset extends Partial<Pick<CommandSpec, 'summary' | 'details' | 'examples' | 'isPaged'>> {
  /** Flags that take the place of the short verb's, by the long name of the one that each replaces. */
  flags?: Record<string, OptionSpec>;
  /** The options that the short verb gets, besides those that were given. */
  defaults: (given: Given) => object;
}

const LABEL_FLAGS: Record<string, OptionSpec> = {
  '--label': ['-l, --label <label>', 'only with each of these labels', 'list'],
  '--every-label': ['--any-label <label>', 'only with one of these labels', 'list'],
};

/** The spec is the branch's, and `--label` asks for each label. */
const SCOPE = {
  flags: { '--all': ['--all', "every spec, also on a spec's branch"], ...LABEL_FLAGS },
  defaults: ({ all = false, label, anyLabel }) => ({ all, everyLabel: label, label: anyLabel }),
} satisfies Preset;

const PRESETS = {
  create: {
    flags: { '--spec': ['--spec <name>', "its spec (default: the branch, if named like 010-login, or the parent's)"] },
    defaults: () => ({ inferSpec: false }),
  },
  update: { defaults: () => ({ assignOnStart: false }) },
  claim: SCOPE,
  show: {
    details: 'JSON: the record, or an array when several ids are given.',
    flags: { '--no-commits': ['--commits', "also list the code's commits that name it"] },
    defaults: ({ commits }) => ({ isRecordOnly: !commits }),
  },
  list: {
    summary: 'List issues, closed ones too',
    details: 'On a branch named like 010-login it lists that spec; elsewhere, all of them.',
    examples: ['sl issue list --status open --tree', 'sl issue list --graph --format mermaid'],
    ...wholeList({ view: 'stored', whenEmpty: 'No issues found.' }),
  },
  ready: {
    summary: 'List the issues that nothing blocks, best first',
    details: 'Deferred issues are left out. `sl ready` also counts ancestors, children, gates and claims.',
    ...wholeList({
      view: 'unblocked',
      whenEmpty: 'Nothing is ready. `sl issue blocked` shows what waits.',
      toJson: ({ record }) => ({ issue: record }),
    }),
  },
  blocked: {
    summary: 'List the issues that wait, each with its open blockers',
    details: undefined,
    ...wholeList({
      view: 'directly-blocked',
      toJson: ({ record, waits_for: blockers }) => ({ issue: record, blocked_by: blockers }),
    }),
  },
  search: {
    summary: 'Find the issues that hold every word, in all specs, best match first',
    details: undefined,
    ...wholeList({ toJson: ({ record }) => record }),
    flags: LABEL_FLAGS,
  },
  stats: {
    summary: 'Show counts, progress by spec and lead time, for all specs',
    isPaged: false,
    flags: LABEL_FLAGS,
    defaults: (given) => ({ ...SCOPE.defaults(given), byWholeRule: false }),
  },
  export: {
    summary: 'Write issues as JSONL or CSV, sorted by id',
    details: 'In CSV, text that a spreadsheet would run as a formula gets a leading quote.',
    ...SCOPE,
  },
  duplicates: { ...SCOPE, flags: LABEL_FLAGS },
} satisfies Record<string, Preset>;

export type PresetName = keyof typeof PRESETS;

export function withPreset(name: PresetName, command: CommandSpec): CommandSpec {
  const { flags = {}, defaults, ...help }: Preset = PRESETS[name];
  return {
    ...command,
    examples: command.examples?.map((example) => example.replace(/^sl /, 'sl issue ')),
    ...help,
    options: command.options?.map((option) => flags[/--[\w-]+/.exec(option[0])?.[0] ?? ''] ?? option),
    run: (cli, args, given: Given) => command.run(cli, args, { ...given, ...defaults(given) } as never),
  };
}

function wholeList(listing: Partial<Listing>): Preset {
  return { flags: SCOPE.flags, defaults: (given) => ({ ...SCOPE.defaults(given), ...listing, isWhole: true }) };
}
