import type { BridgeSettings } from '../../config/bridge-keys.js';
import type { IssueType } from '../../model/issue-types.js';
import { plainName, readMap } from './map-settings.js';

/** Linear's none, urgent, high, medium and low. */
const PRIORITIES = [4, 0, 1, 2, 3];
const PRIORITY_VALUES = { 0: 0, 1: 1, 2: 2, 3: 3, 4: 4, 5: 5 };

const TYPE_LABELS: [string, IssueType][] = [
  ['bug', 'bug'],
  ['defect', 'bug'],
  ['feature', 'feature'],
  ['enhancement', 'feature'],
  ['epic', 'epic'],
];
const TYPE_VALUES = { epic: 'epic', feature: 'feature', task: 'task', bug: 'bug', chore: 'task' } as const;
const STRONGEST_TYPE_FIRST = ['epic', 'bug', 'feature'] as const;

const RELATIONS = ['blocks', 'blockedBy', 'duplicate', 'related', 'similar'];
const IS_BLOCKING = { blocks: true, related: false, duplicates: false, none: false };

/** Priorities, the labels that carry a type, and the relations that block. */
export class Maps {
  readonly #priorities: number[];
  readonly #types: Map<string, IssueType>;
  readonly #relations: Map<string, boolean>;

  constructor(settings: BridgeSettings) {
    const names = Object.keys(PRIORITIES);
    const priorities = readMap(settings, 'linear.priority_map', { names, values: PRIORITY_VALUES });
    this.#priorities = PRIORITIES.map((standard, linear) => priorities.get(String(linear)) ?? standard);
    const own = readMap<IssueType>(settings, 'linear.label_type_map', { values: TYPE_VALUES });
    this.#types = new Map([...own, ...TYPE_LABELS.filter(([label]) => !own.has(label))]);
    this.#relations = readMap(settings, 'linear.relation_map', { names: RELATIONS, values: IS_BLOCKING });
  }

  priorityOf(linear: number): number {
    return this.#priorities[linear] ?? this.priorityOf(0);
  }

  /** The nearest that Linear has. "No priority" loses a tie. */
  linearPriority(priority: number): number {
    const distance = (linear: number): number => Math.abs(this.priorityOf(linear) - priority);
    return [1, 2, 3, 4, 0].reduce((best, linear) => (distance(linear) < distance(best) ? linear : best));
  }

  /** A task needs no label, so a label that means "task" stays an ordinary one. */
  typeCarriedBy(label: string): IssueType | undefined {
    const type = this.#types.get(plainName(label));
    return type === 'task' ? undefined : type;
  }

  typeOf(labels: string[]): IssueType {
    const carried = labels.map((label) => this.typeCarriedBy(label));
    return STRONGEST_TYPE_FIRST.find((type) => carried.includes(type)) ?? 'task';
  }

  /** The plain names of the labels that carry it, people's own first. */
  labelsFor(type: IssueType): string[] {
    return [...this.#types.keys()].filter((label) => this.typeCarriedBy(label) === type);
  }

  /** `blocks` and `blockedBy` are one relation, seen from its two ends. */
  isBlocking(relation: string): boolean {
    if (relation !== 'blocks') return this.#relations.get(relation) ?? false;
    return this.#relations.get('blocks') !== false && this.#relations.get('blockedby') !== false;
  }
}
