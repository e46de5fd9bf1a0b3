// What the MCP server needs from the user's environment to claim and sync, where a client would withhold it.

/** Who works, and the key that they push with. */
export const IDENTITY_VARIABLES = ['SSH_AUTH_SOCK', 'SL_ACTOR'];

/** These do no harm when empty, even to a teammate's older release, which takes them as they come. */
export const EMPTY_SAFE_VARIABLES = [
  ...IDENTITY_VARIABLES,
  ...'SL_EXPORT_TRACKED SL_NO_PUSH GH_TOKEN GITHUB_TOKEN HTTPS_PROXY NO_PROXY SSL_CERT_FILE SSL_CERT_DIR'.split(' '),
];

export const SERVER_VARIABLES = [
  ...EMPTY_SAFE_VARIABLES,
  ...[
    'SL_SYNC_BRANCH SL_SYNC_REMOTE SL_CLAIM_LEASE SL_GIT_AUTHOR XDG_CONFIG_HOME GIT_CONFIG_GLOBAL',
    'GIT_SSH GIT_SSH_COMMAND GIT_SSL_CAINFO GIT_SSL_CAPATH GIT_SSL_CERT GIT_SSL_KEY',
    'https_proxy http_proxy HTTP_PROXY all_proxy ALL_PROXY no_proxy',
    // Credential helpers: gh, glab, Git Credential Manager, the desktop's keyring, pass and Kerberos.
    'GH_ENTERPRISE_TOKEN GH_CONFIG_DIR GITLAB_TOKEN GCM_CREDENTIAL_STORE DBUS_SESSION_BUS_ADDRESS XDG_RUNTIME_DIR',
    'GNUPGHOME KRB5CCNAME GIT_ASKPASS',
    // VS Code's GIT_ASKPASS fails without these, and its dev containers' helper without the last.
    'VSCODE_GIT_ASKPASS_NODE VSCODE_GIT_ASKPASS_MAIN VSCODE_GIT_IPC_HANDLE REMOTE_CONTAINERS_IPC',
  ].flatMap((names) => names.split(' ')),
];

/** For a variable that the user has not set, a client passes an empty value, or the reference from its settings. */
export function placeholdersIn(environment: NodeJS.ProcessEnv): string[] {
  return Object.keys(environment).filter((name) => {
    const value = environment[name] ?? '';
    const references = [`$${name}`, `\${${name}}`, `\${${name}:-}`, `\${env:${name}}`, `%${name}%`];
    return value === '' ? SERVER_VARIABLES.includes(name) : references.includes(value);
  });
}
