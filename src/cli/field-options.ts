// The flags that `create` and `update` share, with gh's names for the description.
import type { IssueFields } from '../api/terms/types.js';
import type { OptionSpec } from './command.js';
import { FIELD_OPTIONS, type FieldOptions, readFields } from './issue-options.js';
import { oneOf } from './options.js';

export type WriteOptions = FieldOptions & { body?: string; bodyFile?: string };

export const WRITE_OPTIONS: readonly OptionSpec[] = [
  ...FIELD_OPTIONS,
  ['-b, --body <text>', 'the same as --description'],
  ['--body-file <path>', 'the same as --description-file'],
];

export function readWriteOptions({ body, bodyFile, ...options }: WriteOptions): Promise<IssueFields> {
  const { description, descriptionFile } = options;
  oneOf({ description, 'description-file': descriptionFile, body, 'body-file': bodyFile });
  return readFields({ ...options, description: description ?? body, descriptionFile: descriptionFile ?? bodyFile });
}
