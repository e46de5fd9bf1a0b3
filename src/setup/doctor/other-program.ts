import { describeOtherProgram, findOtherProgram } from '../../text/programs-on-path.js';
import { note, type Symptom } from './check.js';

/** Someone who types `sl doctor` may have meant SpecLedger's. */
export function checkOtherProgram(): Symptom[] {
  const other = findOtherProgram();
  if (!other) return [];
  const { message, hint } = describeOtherProgram(other, 'doctor');
  return [note('program', message, hint)];
}
