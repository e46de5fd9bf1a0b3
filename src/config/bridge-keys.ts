// The settings of the bridges. A map holds only what people set: its defaults are with the service's adapter.
type Text = string | null;
type TextMap = Record<string, string>;

export const BRIDGE_NAMES = ['github', 'linear', 'jira'] as const;
export type BridgeName = (typeof BRIDGE_NAMES)[number];

const TEXT_KEYS = [
  'github.org',
  'github.repo',
  'github.push_label',
  'linear.team_id',
  'linear.push_label',
  'jira.project',
  'jira.username',
  'jira.push_label',
  'memory.supabase_project',
] as const;

export const SPEC_KEYS = ['github.spec', 'linear.spec', 'jira.spec'] as const;
export const URL_KEYS = ['github.url', 'linear.url', 'jira.url', 'memory.supabase_url'] as const;

export const SECRET_KEYS = [
  'github.token',
  'linear.api_key',
  'jira.api_token',
  'memory.supabase_key',
  'memory.supabase_jwt',
] as const;

export const BRIDGE_MAP_KEYS = [
  'github.label_map',
  'github.user_map',
  'linear.priority_map',
  'linear.state_map',
  'linear.outbound_state_map',
  'linear.label_type_map',
  'linear.relation_map',
  'linear.user_map',
  'jira.status_map',
  'jira.type_map',
  'jira.priority_map',
  'jira.user_map',
] as const;

export const BRIDGE_TEXT_KEYS = [...TEXT_KEYS, ...SPEC_KEYS, ...URL_KEYS, ...SECRET_KEYS] as const;

export type UrlKey = (typeof URL_KEYS)[number];
export type SecretKey = (typeof SECRET_KEYS)[number];

export type BridgeSettings = Record<(typeof BRIDGE_TEXT_KEYS)[number], Text> &
  Record<(typeof BRIDGE_MAP_KEYS)[number], TextMap>;

export const BRIDGE_DEFAULTS = Object.fromEntries([
  ...BRIDGE_TEXT_KEYS.map((key) => [key, null]),
  ...BRIDGE_MAP_KEYS.map((key) => [key, {}]),
]) as BridgeSettings;

export const HIDDEN = '(hidden)';

export function isSecretKey(key: string): key is SecretKey {
  return SECRET_KEYS.some((secret) => secret === key);
}

export function isUrlKey(key: string): key is UrlKey {
  return URL_KEYS.some((url) => url === key);
}

/** A setting as it may be shown. */
export function withSecretHidden<T extends { key: string; value: unknown }>(setting: T): T {
  return isSecretKey(setting.key) && setting.value !== null ? { ...setting, value: HIDDEN } : setting;
}

export function withSecretsHidden<T extends BridgeSettings>(values: T): T {
  const set = SECRET_KEYS.filter((key) => values[key] !== null);
  return { ...values, ...Object.fromEntries(set.map((key) => [key, HIDDEN])) };
}

/** A token is sent there, so it must be encrypted unless it stays on this machine. */
export function isServiceUrl(text: string): boolean {
  if (!URL.canParse(text)) return false;
  const url = new URL(text);
  if (url.username !== '' || url.password !== '' || url.search !== '' || url.hash !== '') return false;
  return url.protocol === 'https:' || (url.protocol === 'http:' && isLoopback(url));
}

export function isLoopback({ hostname }: URL): boolean {
  return hostname === 'localhost' || hostname === '[::1]' || /^127(?:\.\d+){3}$/.test(hostname);
}
