// The flags with which `create` and `update` set fields.
import { flagName, LONG_TEXTS, SETTABLE_FIELDS } from '../model/issue-fields.js';
import type { IssueFields } from '../model/issue-types.js';
import type { OptionSpec } from './command.js';
import { readLongText } from './stdin.js';

/** A long text may also come from a file, as in `descriptionFile`. */
export type FieldOptions = IssueFields & Partial<Record<`${string}File`, string>>;

export const FIELD_OPTIONS: readonly OptionSpec[] = [
  ...SETTABLE_FIELDS.map(({ flag, kind }): OptionSpec =>
    kind === 'checklist' || kind === 'words' ? [...flag, 'list'] : flag,
  ),
  ...LONG_TEXTS.map(flagName).map((name): OptionSpec => [`--${name}-file <path>`, `read --${name} from a file`]),
];

export async function readFields(options: FieldOptions, rules: { mayBeEmpty?: boolean } = {}): Promise<IssueFields> {
  const texts: Record<string, string | undefined> = {};
  for (const field of LONG_TEXTS) {
    const typed = options[field.input] as string | undefined;
    texts[field.input] = await readLongText(flagName(field), typed, options[`${field.input}File`], rules);
  }
  return { ...options, ...texts };
}
