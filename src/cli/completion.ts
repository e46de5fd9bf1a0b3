import type { Command } from 'commander';

export const SHELLS = ['bash', 'zsh', 'fish'] as const;

interface Node {
  /** The words that lead to it, each after a space. */
  path: string;
  subcommands: string[];
  flags: string[];
}

/** A script that holds every command and flag, so that pressing Tab starts no program. */
export function completionScript(program: Command, shell: (typeof SHELLS)[number]): string {
  const nodes = listNodes(program, '');
  const paths = nodes.slice(1).map(({ path }) => `'${path}'`);
  if (shell === 'fish') return fishScript(nodes, paths);
  const cases = nodes.map(
    ({ path, subcommands, flags }) => `    '${path}') choices='${subcommands.join(' ')}' flags='${flags.join(' ')}' ;;`,
  );
  const body = (typed: string): string[] => [
    "  local word at='' choices='' flags=''",
    `  for word in ${typed}; do`,
    `    case "$at $word" in ${paths.join('|')}) at="$at $word" ;; esac`,
    '  done',
    '  case "$at" in',
    ...cases,
    '  esac',
  ];
  const bash = [
    '_specledger_sync() {',
    ...body('"${COMP_WORDS[@]:1:COMP_CWORD-1}"'),
    '  case "${COMP_WORDS[COMP_CWORD]}" in -*) choices=$flags ;; esac',
    '  COMPREPLY=($(compgen -W "$choices" -- "${COMP_WORDS[COMP_CWORD]}"))',
    '}',
    'complete -o default -F _specledger_sync sl specledger-sync',
  ];
  const zsh = [
    '#compdef sl specledger-sync',
    '_specledger_sync() {',
    ...body('"${(@)words[2,CURRENT-1]}"'),
    '  case "${words[CURRENT]}" in -*) choices=$flags ;; esac',
    '  compadd -- ${=choices} || _files',
    '}',
    'if [ "$funcstack[1]" = _sl ]; then _specledger_sync; elif type compdef >/dev/null; then compdef _specledger_sync sl specledger-sync; fi',
  ];
  return { bash, zsh }[shell].join('\n');
}

function fishScript(nodes: Node[], paths: string[]): string {
  const rules = nodes.flatMap(({ path, subcommands, flags }) => {
    const when = `complete -c $program -n '__specledger_sync_at "${path}"'`;
    return [
      ...(subcommands.length > 0 ? [`  ${when} -f -a '${subcommands.join(' ')}'`] : []),
      `  ${when} ${flags.map((flag) => `-l ${flag.slice(2)}`).join(' ')}`,
    ];
  });
  return [
    'function __specledger_sync_at',
    "  set -l at ''",
    '  for word in (commandline -opc)',
    `    contains -- "$at $word" ${paths.join(' ')}; and set at "$at $word"`,
    '  end',
    '  test "$at" = "$argv[1]"',
    'end',
    'for program in sl specledger-sync',
    ...rules,
    'end',
  ].join('\n');
}

function listNodes(command: Command, path: string): Node[] {
  const flags = [...command.options.flatMap(({ long, hidden }) => (long && !hidden ? long : [])), '--help'];
  return [
    { path, subcommands: command.commands.map((child) => child.name()), flags },
    ...command.commands.flatMap((child) => listNodes(child, `${path} ${child.name()}`)),
  ];
}
