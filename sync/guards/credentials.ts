// The shapes of credentials. The certain ones stop a push. The memory refuses the loose ones too, since an agent that
// is refused there can simply leave the text out.
import { isObject, mapTexts } from '../../merge/codec/json.js';
import type { Json } from '../../merge/types.js';

export interface Credential {
  kind: string;
  /** All of it, so that a purge leaves no part behind. Never show it. */
  text: string;
}

// A short prefix must start a word. In a pasted log it may follow an escape instead: `\nsk-`, `%20sk-`, `[0msk-`.
const WORD = String.raw`(?<![A-Za-z\d](?<!\\[nrt]|%[\dA-F]{2}|\dm))`;
const BREAK = String.raw`(?:\s|\\+[rn])`;
const KEY_LABEL = '[A-Z ]{0,30}PRIVATE KEY(?: BLOCK)?-----';
// A log, a diff or a quote puts something before each line. A digest that is only mentioned has no capital.
const KEY_LINE = String.raw`(?=[a-z\d+/]{0,47}[A-Z])[A-Za-z\d+/]{48,}=*`;
const KEY_START = `(?:(?!-----)[^]){0,400}?${KEY_LINE}`;
const KEY_TO_END = `(?:(?!-----BEGIN )[^]){0,24000}?-----END ${KEY_LABEL}`;
const KEY_CUT_SHORT = String.raw`(?:\W{0,10}${BREAK}.{0,80}?${KEY_LINE}|${BREAK}{1,40}[\w+/=]{16,})*`;

const [AWS_KEY, AWS_SECRET] = ['an AWS access key', 'an AWS secret key'];
// Beside an access key, its secret needs no name: the console's CSV has none. A commit's id has no capital,
// and a piece of a link goes on after a dot or a dash.
const OTHER_HALF =
  /(?<![\w+/](?<!\\[nrt])|\w[.-])(?=[a-z\d+/]{0,39}[A-Z])(?=[A-Za-z+/]{0,39}\d)[A-Za-z\d+/]{40}(?![\w+/=]|[.-]\w)/g;
// Text from Jira is written as Markdown, with a backslash before some marks.
const MARKDOWN_ESCAPE = /\\(?=[_-])/g;
const MASK = '[secret]';

/** Each kind, how it starts, and the pattern of all of it. */
const CERTAIN: [kind: string, start: string, whole: (start: string) => string][] = [
  ['a private key', '-----BEGIN ', followedBy(`${KEY_LABEL}${KEY_START}(?:${KEY_TO_END}|${KEY_CUT_SHORT})`)],
  [AWS_KEY, 'A[KS]IA', asWord(String.raw`[A-Z\d]{16}(?![A-Za-z\d])`)],
  // These have no prefix, and come with the key above.
  [AWS_SECRET, '[sS]ecret_?[aA]ccess_?[kK]ey|SECRET_ACCESS_KEY', asValue(String.raw`[A-Za-z\d+/]{40}(?![\w+/])`)],
  [
    'an AWS session token',
    '[sS]ession_?[tT]oken|SESSION_TOKEN',
    asValue(String.raw`(?:IQoJ|FwoG|FQoG|AQoD)[A-Za-z\d+/]{100,}=*`),
  ],
  ['a GitHub token', 'gh[pousr]_', followedBy(String.raw`[A-Za-z\d]{30,}`)],
  ['a GitHub token', 'github_pat_', followedBy(String.raw`\w{50,}`)],
  ['a GitLab token', 'gl(?:pat|ptt|dt|rt|oas)-', followedBy(String.raw`[\w-]{20,}(?:\.\w{2}\.\w{9})?`)],
  ['a Slack token', '(?:xox[abeprs]|xapp)-', followedBy(String.raw`\d+-[\dA-Za-z-]{12,}`)],
  ['a Slack token', String.raw`hooks\.slack\.com`, followedBy(String.raw`/services/\w+/\w+/\w{16,}`)],
  ['a Stripe key', '[sr]k_(?:live|test)_', followedBy(String.raw`[A-Za-z\d]{20,}`)],
  // A branch may be named `sk-fix-the-login-page-for-small-screens`, but has no digit in a long word.
  ['an API key', 'sk-', asWord(String.raw`(?=[\w-]{0,200}?(?=[A-Za-z]{0,19}\d)[A-Za-z\d]{20})[\w-]{32,}`)],
  ['a Google API key', 'AIza', asWord(String.raw`[\w-]{35,}`)],
  ['an npm token', 'npm_', followedBy(String.raw`[A-Za-z\d]{36,}`)],
  ['a PyPI token', 'pypi-AgE', followedBy(String.raw`[\w-]{50,}`)],
  ['a Hugging Face token', 'hf_', asWord(String.raw`[A-Za-z\d]{34,40}(?![A-Za-z\d])`)],
  ['a Linear key', 'lin_(?:api|oauth)_', followedBy(String.raw`[A-Za-z\d]{32,}`)],
  ['an Atlassian token', 'ATATT3', followedBy(String.raw`[\w=-]{40,}`)],
  ['a Supabase key', 'sbp_', asWord(String.raw`[a-f\d]{40,}`)],
  ['a Supabase key', 'sb_secret_', followedBy(String.raw`[\w-]{30,}`)],
  ['a SendGrid key', String.raw`SG\.`, asWord(String.raw`[\w-]{22}\.[\w-]{43,}`)],
  ['a signed web token', 'eyJ', asWord(String.raw`[\w-]{8,2000}\.eyJ[\w-]{8,8000}\.[\w-]{32,}`)],
];

const LOOSE: [kind: string, pattern: RegExp][] = [
  ['a private key', /-----BEGIN [A-Z ]{0,30}PRIVATE KEY/],
  ['an AWS access key', /\b(?:AKIA|ASIA)[0-9A-Z]{16}\b/],
  ['a GitHub token', /\b(?:gh[pousr]_[A-Za-z0-9]{20}|github_pat_\w{20})/],
  ['a GitLab token', /\bglpat-[\w-]{16}/],
  ['a Slack token', /\bxox[abeprs]-[\w-]{10}|hooks\.slack\.com\/services\/\w+\/\w+\/\w{16}/],
  [
    'an API key',
    /\b(?:sk-(?=[\w-]{0,60}[\dA-Z])[\w-]{20}|[sr]k_(?:live|test)_\w{16}|AIza[\w-]{30}|npm_[A-Za-z0-9]{30}|hf_[A-Za-z0-9]{30})/,
  ],
  ['a signed web token', /\beyJ[\w-]{8,2000}\.eyJ[\w-]{8,8000}\.[\w-]{8}/],
  ['a password in a URL', /:\/\/[^\s/:@]{0,100}:(?![$<{*]|(?:password|pass)@)[^\s/@]{3,200}@/i],
  ['a bearer token', /\bBearer +(?=[\w.~+/-]{0,60}\d)[\w.~+/-]{20}/],
  // A value with a digit and a letter, so that prose and `TOKEN=$CI_TOKEN` pass.
  [
    'a password or secret',
    /(?:password|passwd|secret|token|(?:api|access|private)[_-]?key)["']? ?[:=] *["']?(?=[^\s"']{0,60}\d)(?=[^\s"']{0,60}[a-z])[^\s"'$<{(][^\s"'(]{7}/i,
  ],
];

/** What manuals write in the place of a credential. */
const PLACEHOLDER = /x{8}|X{8}|0{16}|EXAMPLE|[_-](?:example|[yY]our|YOUR|placeholder|redacted|REDACTED)/;
// JSON may spell any letter of a start as an escape.
const MAY_START = new RegExp([...CERTAIN.map(([, start]) => start), String.raw`\\u00(?:2[0dDeE]|3\d|[4-7])`].join('|'));

let patterns: [kind: string, pattern: RegExp][] | undefined;

/** A quick test of a line as it is stored, which spares parsing nearly all of them. */
export function mayHoldCredential(line: Buffer): boolean {
  return MAY_START.test(line.toString('latin1'));
}

/** The certain ones, in every text and key of a value. `beside` are those in the rest of its record. */
export function findCredentials(value: Json | undefined, beside: readonly Credential[] = []): Credential[] {
  const texts = textsIn(value);
  const found = [...texts.flatMap(findInText), ...findKeysInLines(value)];
  if (![...beside, ...found].some(({ kind }) => kind === AWS_KEY)) return found;
  const halves = texts.flatMap((text) => text.match(OTHER_HALF) ?? []);
  const unnamed = halves.filter((half) => !PLACEHOLDER.test(half) && !found.some(({ text }) => text.includes(half)));
  return [...found, ...unnamed.map((text) => ({ kind: AWS_SECRET, text }))];
}

/** The same value with each credential hidden, for a report that may end up in a log. */
export function maskCredentials<T>(value: T): T {
  const found = findCredentials(value as Json);
  const mask = (text: string): string => found.reduce((rest, { text: secret }) => rest.replaceAll(secret, MASK), text);
  return found.length === 0 ? value : (mapTexts(value as Json, mask) as T);
}

/** The kind of credential that a text may hold, by the certain shapes and the loose ones. */
export function suspectedKind(text: string): string | undefined {
  return findCredentials(text)[0]?.kind ?? LOOSE.find(([, pattern]) => pattern.test(text))?.[0];
}

/** A text comes with its key, which may be all that shows it to be a credential. */
function textsIn(value: Json | undefined): string[] {
  if (typeof value === 'string') return [value];
  if (Array.isArray(value)) return value.flatMap(textsIn);
  return Object.entries(isObject(value) ? value : {}).flatMap(([key, item]) =>
    typeof item === 'string' ? `${key}: ${item}` : [key, ...textsIn(item)],
  );
}

function findInText(text: string): Credential[] {
  if (!MAY_START.test(text)) return [];
  const plain = text.replace(MARKDOWN_ESCAPE, '');
  patterns ??= CERTAIN.map(([kind, start, whole]) => [kind, new RegExp(whole(start), 'g')]);
  return patterns.flatMap(([kind, pattern]) =>
    [...plain.matchAll(pattern)].flatMap(([found]) => (PLACEHOLDER.test(found) ? [] : { kind, text: found })),
  );
}

/** A log may be stored as a list of lines. Each line of a key is then a text of its own to purge. */
function findKeysInLines(value: Json | undefined): Credential[] {
  if (isObject(value)) return Object.values(value).flatMap(findKeysInLines);
  if (!Array.isArray(value)) return [];
  const lines = value.flatMap((item) => (typeof item === 'string' && !item.trim().includes('\n') ? item.trim() : []));
  const keys = findInText(lines.join('\n')).filter(({ text }) => text.includes('\n'));
  const parts = keys.flatMap(({ kind, text }) =>
    (text.match(/[A-Za-z\d+/]{16,}=*/g) ?? []).map((part) => ({ kind, text: part })),
  );
  return [...parts, ...value.flatMap(findKeysInLines)];
}

function followedBy(rest: string): (start: string) => string {
  return (start) => start + rest;
}

function asWord(rest: string): (start: string) => string {
  return (start) => WORD + start + rest;
}

/** Only the value counts as the credential, so a purge leaves its name. */
function asValue(value: string): (name: string) => string {
  return (name) => String.raw`(?<=(?:${name})[\\"' ]{0,4}[:=][\\"' ]{0,4})` + value;
}
