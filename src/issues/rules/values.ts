import { currentBranch } from '../../../sync/git/refs.js';
import type { Project } from '../../project/project.js';
import { isSpecName, SPEC_NAME } from '../../model/spec-name.js';
import { invalidField } from '../../text/errors.js';
import { parseSpan } from '../../text/span.js';

export const MAX_TITLE_BYTES = 200;

export function parsePriority(value: number | string): number {
  const digit = /^p?([0-5])$/i.exec(String(value).trim())?.[1];
  if (digit === undefined)
    throw invalidField('priority', `priority must be 0 to 5, or P0 to P5 (0 is the highest); got "${value}".`);
  return Number(digit);
}

/** A bare number is minutes, as it is in Beads. A part of a minute counts as one. */
export function parseMinutes(field: string, text: string): number {
  return /^\d{1,9}$/.test(text.trim()) ? Number(text) : Math.ceil(parseSpan(field, text) / 60);
}

export function branchSpec({ repo }: Project): string | undefined {
  const branch = currentBranch(repo);
  return branch !== undefined && SPEC_NAME.test(branch) ? branch : undefined;
}

export function requireSpec(project: Project, given: string | undefined): string {
  const spec = given ?? branchSpec(project);
  if (spec === undefined)
    throw invalidField(
      'spec',
      'A new issue needs a spec, and this branch is not named after one.',
      'Add --spec with a name such as 010-login. Only `sl create` has a default.',
    );
  if (!isSpecName(spec))
    throw invalidField(
      'spec',
      `spec must look like 010-login: three or more digits, a dash, then lower-case letters, digits and dashes; got "${spec}".`,
    );
  return spec;
}

/** Cuts between characters, so that the text fits the Go program's limit in bytes. */
export function fitTitle(text: string): string {
  const title = text.trim();
  if (Buffer.byteLength(title) <= MAX_TITLE_BYTES) return title;
  const bytes = Buffer.from(title).subarray(0, MAX_TITLE_BYTES - Buffer.byteLength('…'));
  return `${new TextDecoder().decode(bytes, { stream: true })}…`;
}

/** `@me` stands for whoever is writing. */
export function isMe(name: string): boolean {
  return name.trim().toLowerCase() === '@me';
}
