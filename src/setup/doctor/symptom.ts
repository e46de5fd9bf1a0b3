import type { Finding } from './types.js';

/** A finding, with the step that `--fix` takes for it. */
export interface Symptom extends Omit<Finding, 'check'> {
  /** Default: the check that found it. */
  check?: Finding['check'];
  fix?: () => unknown;
}

export const RUN_FIX = 'Run `sl doctor --fix`.';

export function fault(message: string, remedy: string, fix?: () => unknown): Symptom {
  return { level: 'fault', message, remedy, fix };
}

export function note(message: string, remedy: string, fix?: () => unknown): Symptom {
  return { level: 'note', message, remedy, fix };
}

export function ok(message: string): Symptom {
  return { level: 'ok', message };
}

export function orOk(symptoms: Symptom[], message: string): Symptom[] {
  return symptoms.length > 0 ? symptoms : [ok(message)];
}
