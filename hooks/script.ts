import type { HookName, Program } from './types.js';

export const MARKER = '# Installed by specledger-sync.';
export const ORIGINAL_SUFFIX = '.before-sl';

export function quote(word: string): string {
  return `'${word.replaceAll("'", `'\\''`)}'`;
}

/** Runs the hook that was there before, with the same arguments and input, and then ours. */
export function hookScript(hook: HookName, program: Program, original: string | undefined): string {
  const readsInput = hook === 'pre-push' || hook === 'post-rewrite';
  const feed = readsInput ? `printf '%s' "$input" | ` : '';
  return [
    '#!/bin/sh',
    `${MARKER} \`sl hooks uninstall\` removes it, and puts back ${hook}${ORIGINAL_SUFFIX} if there is one.`,
    `original="$(dirname "$0")/${hook}${ORIGINAL_SUFFIX}"`,
    `program=${quote(program.script)}`,
    `node=${quote(program.node)}`,
    ...(readsInput ? ['input=$(cat; echo .)', 'input=${input%.}'] : []),
    'status=0',
    `if [ -x "$original" ]; then ${feed}${callOriginal(original)} || status=$?; fi`,
    ...(hook === 'pre-push' ? ['[ "$status" -eq 0 ] || exit "$status"'] : []),
    '[ -x "$node" ] || node=$(command -v node)',
    'if [ -f "$program" ] && [ -n "$node" ]; then',
    `  ${feed}"$node" "$program" hooks run ${hook} -- "$@"${hook === 'pre-push' ? ' || status=$?' : ''}`,
    ...(hook === 'pre-push'
      ? [
          'else',
          `  echo "specledger-sync is gone, so issues were not synced. Reinstall it and run 'sl hooks install', or delete $0." >&2`,
        ]
      : []),
    'fi',
    'exit "$status"',
    '',
  ].join('\n');
}

/** A shell script that looks at its own name is sourced, so that it still sees the hook's name. */
function callOriginal(original: string | undefined): string {
  const shell = /^#!\s*(\/\S*\/(?:env\s+)?(?:ba|da|k)?sh(?:\s+-[a-z]+)?)\s*\n/.exec(original ?? '')?.[1];
  const needsItsName = /\$\{?0/.test(original ?? '') && !/BASH_SOURCE|readlink|realpath/.test(original ?? '');
  return shell !== undefined && needsItsName ? `${shell} -c '. "$0${ORIGINAL_SUFFIX}"' "$0" "$@"` : '"$original" "$@"';
}
