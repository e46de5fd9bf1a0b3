import type { Finding } from './types.js';

/** A finding, with the step that `--fix` takes for it. */
export interface Symptom extends Finding {
  fix?: () => unknown;
}

export const RUN_FIX = 'Run `sl doctor --fix`.';

export function fault(check: Finding['check'], message: string, remedy: string, fix?: () => unknown): Symptom {
  return { check, level: 'fault', message, remedy, fix };
}

export function note(check: Finding['check'], message: string, remedy: string, fix?: () => unknown): Symptom {
  return { check, level: 'note', message, remedy, fix };
}

export function orOk(check: Finding['check'], symptoms: Symptom[], message: string): Symptom[] {
  return symptoms.length > 0 ? symptoms : [{ check, level: 'ok', message }];
}
