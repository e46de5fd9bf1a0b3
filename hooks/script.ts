import type { HookName, Program } from './types.js';

export const MARKER = '# Installed by specledger-sync.';
/** Earlier hooks are kept in a folder beside git's: `hooks.before-sl`. */
export const EARLIER_SUFFIX = '.before-sl';

/**
 * A hook sets this variable to the exit code that it takes for "block the push". Neither Node nor a signal ends a
 * process with that code, so a crash can't be mistaken for it. Without the variable, the usual exit codes apply.
 */
export const VETO_VARIABLE = 'SL_HOOK_VETO';
export const VETO_CODE = 77;

export function quote(word: string): string {
  return `'${word.replaceAll("'", `'\\''`)}'`;
}

/** Runs the hook that was there before, then Git LFS's, then ours, each with the same arguments and input. */
export function hookScript(hook: HookName, program: Program, earlier: string | undefined): string {
  const readsInput = hook === 'pre-push' || hook === 'post-rewrite';
  const feed = readsInput ? `printf '%s' "$input" | ` : '';
  const stopOnVeto = hook === 'pre-push' ? ['[ "$status" -eq 0 ] || exit "$status"'] : [];
  return [
    '#!/bin/sh',
    `${MARKER} \`sl hooks uninstall\` removes it, and puts back the hook that was here.`,
    `program=${quote(program.script)}`,
    `node=${quote(program.node)}`,
    ...findEarlier(hook),
    ...(readsInput ? ['input=$(cat; echo .)', 'input=${input%.}'] : []),
    'status=0',
    `if [ -x "$earlier" ]; then ${feed}${callEarlier(hook, earlier)} || status=$?; fi`,
    ...stopOnVeto,
    ...(hook === 'post-rewrite' ? [] : [...USES_LFS, `if uses_lfs; then ${feed}git lfs ${hook} "$@" || status=$?; fi`]),
    ...stopOnVeto,
    '[ -x "$node" ] || node=$(command -v node)',
    ...(hook === 'pre-push' ? callBeforePush(feed) : callAfterwards(hook, feed)),
    '',
  ].join('\n');
}

function findEarlier(hook: HookName): string[] {
  return [
    'folder=$(CDPATH= cd -- "$(dirname -- "$0")" && pwd -P)',
    `folder=\${folder%${EARLIER_SUFFIX}}`,
    `kept=$folder${EARLIER_SUFFIX}`,
    `earlier=$kept/${hook}`,
    'if [ -x "$earlier" ]; then',
    '  # Through these links, the earlier hook finds the files that were beside it.',
    '  for file in "$folder"/* "$folder"/.[!.]*; do',
    '    case ${file##*/} in pre-push | post-merge | post-rewrite | post-checkout | *.sample) continue ;; esac',
    '    [ ! -e "$file" ] || [ -e "$kept/${file##*/}" ] || ln -s "../${folder##*/}/${file##*/}" "$kept/" 2>/dev/null',
    '  done',
    '  # Another hook that is a link to this file meant the earlier one.',
    `  if [ -L "$0" ] && [ "\${0##*/}" != ${hook} ]; then`,
    '    if [ "$kept/${0##*/}" -ef "$earlier" ]; then exec "$kept/${0##*/}" "$@"; fi',
    '    exec "$earlier" "$@"',
    '  fi',
    'fi',
  ];
}

/** A shell script that reads `$0` is sourced, so that it sees its very path: `find "$0.d"` would not follow a link. */
function callEarlier(hook: HookName, earlier: string | undefined): string {
  const plainCall = '"$earlier" "$@"';
  if (earlier === undefined) return plainCall;
  const shell = /^#!\s*(\/\S*\/(?:env\s+)?(?:ba|da|k)?sh(?:\s+-[a-z]+)?)\s*\n/.exec(earlier)?.[1];
  const readsItsPath = /\$\{?0/.test(earlier);
  // These would find our script at that path.
  const opensItself = /BASH_SOURCE|readlink|realpath|\b(?:exec|sed|tail|awk|cat)\b.*\$\{?0\}?"?(?:\s|$)/m.test(earlier);
  if (shell === undefined || !readsItsPath || opensItself || earlier.includes(MARKER)) return plainCall;
  return `SL_EARLIER_HOOK=$earlier ${shell} -c '. "$SL_EARLIER_HOOK"' "$(dirname -- "$0")/${hook}" "$@"`;
}

// It is asked at each run, since `git lfs track` may come later, and can't install its own hooks where ours are.
const USES_LFS = [
  'uses_lfs() {',
  '  command -v git-lfs >/dev/null || return 1',
  `  if [ -x "$earlier" ] && grep -Eqs '^[^#]*git[ -]lfs' "$earlier"; then return 1; fi`,
  '  [ -n "$(ls "$(git rev-parse --git-common-dir)/lfs/objects" 2>/dev/null)" ] ||',
  `    git grep -q filter=lfs -- ':(top,glob)**/.gitattributes' 2>/dev/null`,
  '}',
];

function callBeforePush(feed: string): string[] {
  return [
    'if [ ! -f "$program" ] || [ -z "$node" ]; then',
    `  echo "specledger-sync is gone, so issues were not synced. Reinstall it and run 'sl hooks install', or delete $0." >&2`,
    '  exit 0',
    'fi',
    `${feed}${VETO_VARIABLE}=${VETO_CODE} "$node" "$program" hooks run pre-push -- "$@" || status=$?`,
    `[ "$status" -ne ${VETO_CODE} ] || exit 1`,
    `[ "$status" -eq 0 ] || echo "warning: specledger-sync crashed (exit $status), so issues may not be synced. Git goes on. Run 'sl sync' to see more." >&2`,
    'exit 0',
  ];
}

function callAfterwards(hook: HookName, feed: string): string[] {
  return [
    'if [ -f "$program" ] && [ -n "$node" ]; then',
    `  ${feed}"$node" "$program" hooks run ${hook} -- "$@"`,
    'fi',
    'exit "$status"',
  ];
}
