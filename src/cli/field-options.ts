// The flags with which `create` and `update` set fields.
import { flagName, LONG_TEXTS, SETTABLE_FIELDS } from '../model/issue-fields.js';
import type { IssueFields } from '../model/issue-types.js';
import { usageError } from '../text/errors.js';
import type { OptionSpec } from './command.js';
import { splitPairs } from './options.js';
import { readLongText } from './stdin.js';

/** A long text may also come from a file, as in `descriptionFile`. */
export type FieldOptions = Omit<IssueFields, 'set'> & { set?: string[] } & Partial<Record<`${string}File`, string>>;

export const FIELD_OPTIONS: readonly OptionSpec[] = [
  ...SETTABLE_FIELDS.map(({ flag, kind }): OptionSpec =>
    kind === 'checklist' || kind === 'words' ? [...flag, 'list'] : flag,
  ),
  ['--set <key=value>', 'a field of your own', 'list'],
  ...LONG_TEXTS.map(flagName).map((name): OptionSpec => [`--${name}-file <path>`, `read --${name} from a file`]),
];

export async function readFields(options: FieldOptions, rules: { mayBeEmpty?: boolean } = {}): Promise<IssueFields> {
  const texts: Record<string, string | undefined> = {};
  for (const field of LONG_TEXTS) {
    const typed = options[field.input] as string | undefined;
    texts[field.input] = await readLongText(flagName(field), typed, options[`${field.input}File`], rules);
  }
  return { ...options, ...texts, set: options.set && ownFields(options.set) };
}

function ownFields(given: readonly string[]): Record<string, string> {
  const pairs = splitPairs('--set', given);
  const fields = Object.fromEntries(pairs);
  const [twice] = pairs.find(([name, value]) => fields[name] !== value) ?? [];
  if (twice !== undefined) throw usageError(`--set gives ${twice} two values.`, 'Give one of them.');
  return fields;
}
