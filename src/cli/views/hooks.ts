import type { HooksStatus } from '../../../hooks/types.js';
import { named } from '../../text/name-in-hints.js';
import { escapeBlock, escapeLine, lines } from '../terminal/text.js';

const STATES = {
  installed: 'installed',
  outdated: named('outdated; run `sl hooks install`'),
  missing: 'not installed',
  manual: 'not called yet',
};

export function renderHooks(status: HooksStatus): string {
  return lines(
    `Hooks in ${escapeLine(status.folder)}:`,
    status.hooks.map(
      ({ hook, state, chained }) => `  ${hook.padEnd(14)} ${STATES[state]}${chained ? ', after your own' : ''}`,
    ),
    `  ${'merge driver'.padEnd(14)} ${status.merge_driver ? STATES.installed : STATES.missing}`,
    manualSteps(status),
  );
}

export function manualSteps({ hooks, manager }: HooksStatus): string[] {
  const steps = hooks.flatMap(({ instructions }) => instructions ?? []).map(escapeBlock);
  const owner = manager === 'tracked' ? 'Git tracks' : `${manager} manages`;
  return steps.length > 0 ? ['', `${owner} some hooks here, so sl does not edit them.`, ...steps] : [];
}
