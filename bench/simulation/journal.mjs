// The steps of a run, and what each did to the files of its clone.
import { describeChanges, differingIssues } from './facts.mjs';
import { SPECS } from './team.mjs';

export class Journal {
  steps = [];
  /** Each clone's exports after its last step. */
  #files = new Map();

  add(clone, line) {
    const earlier = this.#files.get(clone) ?? [];
    const files = SPECS.map((spec) => clone.records(spec));
    this.#files.set(clone, files);
    const effects = SPECS.flatMap((spec, index) =>
      differingIssues(earlier[index] ?? [], files[index]).map((change) => ({
        key: change.key,
        text: `${spec}: ${describe(change)}`,
      })),
    );
    const text = `${String(this.steps.length + 1).padStart(4)} ${clone.name}: ${line}`;
    this.steps.push({ text, effects });
    return text;
  }

  /** The steps that named the issue, changed its line in a file or moved data in another way than a plain sync; and the last step. */
  about(key, ids) {
    return this.steps.flatMap((step) => {
      const effects = step.effects.filter((effect) => effect.key === key).map(({ text }) => `       = ${text}`);
      const isNamed = [...ids, 'remote branch', ' branch ', 'backup', 'federation'].some((word) =>
        step.text.includes(word),
      );
      return effects.length > 0 || isNamed || step === this.steps.at(-1) ? [step.text, ...effects] : [];
    });
  }
}

function describe({ before, after }) {
  if (!after) return 'the line is gone';
  if (!before) return `the line appears, as ${after.id} ${after.title} ${after.status} P${after.priority}`;
  return `${before.id === after.id ? '' : `now ${after.id} `}${describeChanges(before, after)}`;
}
