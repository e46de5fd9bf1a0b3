import type { SetupStep } from '../../setup/agents/types.js';
import { PROGRAM_NAME } from '../../text/program-name.js';
import type { Output } from '../cli.js';
import { lines } from '../terminal/text.js';

const LABELS: Record<SetupStep['action'], string> = {
  written: 'Wrote',
  removed: 'Removed',
  unchanged: 'Unchanged:',
  kept: 'Kept your own',
  missing: 'Not set up:',
  outdated: 'Outdated:',
};

/** `command` is the one that sets these files up. */
export function setupOutput(
  steps: SetupStep[],
  command: string,
  { check, remove }: { check?: boolean; remove?: boolean },
): Output {
  const labels = {
    ...LABELS,
    ...(check && { unchanged: 'Up to date:' }),
    ...(remove && { written: 'Took it out of' }),
  };
  const needsSetup = steps.some(({ action }) => action === 'missing' || action === 'outdated');
  return {
    json: steps,
    text: () =>
      lines(
        steps.map(({ file, action }) => `${labels[action]} ${file}`),
        needsSetup && `Run \`${PROGRAM_NAME} ${command}\`.`,
        !check && !remove && `Commit ${steps.length === 1 ? 'it to give it' : 'these files to give them'} to the team.`,
      ),
    exitCode: needsSetup ? 1 : 0,
  };
}
