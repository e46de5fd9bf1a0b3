import { type IssueStatus, STATUSES } from '../../model/issue-types.js';
import { invalidSetting } from '../../text/errors.js';
import type { Access } from '../access.js';
import { plainName, readMap } from './maps.js';
import type { State } from './queries.js';

/** Linear's types of state, in the order in which one is chosen for a status. */
const TYPES = new Map<string, IssueStatus>([
  ['unstarted', 'open'],
  ['backlog', 'open'],
  ['triage', 'open'],
  ['started', 'in_progress'],
  ['completed', 'closed'],
  ['canceled', 'closed'],
  ['duplicate', 'closed'],
]);

// Beads' settings may say `blocked`, which here follows from an issue's links.
const VALUES = { open: 'open', in_progress: 'in_progress', closed: 'closed', blocked: 'open' } as const;
const NOT_DONE = /^\s*(?:cancel+ed|duplicate|won'?t[ _-]?(?:fix|do)|not[ _-]planned|obsolete)\b/i;

/** A team has many states, and the ledger has three statuses. */
export class States {
  readonly #states: State[];
  readonly #inbound: Map<string, IssueStatus>;
  readonly #outbound: Map<string, State>;

  constructor({ settings, notify }: Access, states: State[]) {
    const types = [...TYPES.keys()];
    const rank = ({ type }: State): number => (TYPES.has(type) ? types.indexOf(type) : types.length);
    this.#states = states.toSorted((a, b) => rank(a) - rank(b) || a.position - b.position);
    const byName = Object.fromEntries(this.#states.map((state) => [state.name, state]));
    const names = [...Object.keys(byName).map(plainName), ...types];
    this.#inbound = readMap(settings, 'linear.state_map', { values: VALUES });
    // Only a warning, so that renaming a state in Linear doesn't stop every run.
    for (const name of Object.keys(settings['linear.state_map']).filter((key) => !names.includes(plainName(key)))) {
      const message = `linear.state_map.${name} has no effect, since the team has no such state.`;
      notify({ level: 'warning', message, hint: `Its states are: ${Object.keys(byName).join(', ')}.` });
    }
    this.#outbound = readMap(settings, 'linear.outbound_state_map', { names: STATUSES, values: byName });
    for (const [status, state] of this.#outbound) this.#refuseContradiction(status, state);
  }

  statusOf({ name, type }: State): IssueStatus {
    return this.#inbound.get(plainName(name)) ?? this.#inbound.get(type) ?? TYPES.get(type) ?? 'open';
  }

  stateFor(status: IssueStatus, closeReason = ''): State | undefined {
    const fitting = this.#states.filter((state) => this.statusOf(state) === status);
    const canceled = NOT_DONE.test(closeReason) ? fitting.find(({ type }) => type === 'canceled') : undefined;
    return canceled ?? this.#outbound.get(status) ?? fitting[0];
  }

  #refuseContradiction(status: string, state: State): void {
    if (this.statusOf(state) === status) return;
    throw invalidSetting(
      `linear.outbound_state_map.${status} is "${state.name}", but that state is read as ${this.statusOf(state)}.`,
      `Choose another state, or run \`sl config set linear.state_map.${plainName(state.name)} ${status}\`.`,
    );
  }
}
