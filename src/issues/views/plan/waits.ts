// Walks over a plan. The web page bundles this file, so it must reach nothing of Node's.
import { cyclicGroups } from '../../../../merge/graph.js';
import { groupByEach } from '../../../../merge/multimap.js';
import type { Plan, Step } from './types.js';

type Links = ReadonlyMap<string, readonly string[]>;

// A node is an issue, or all that a parent hands down to its children.
const [ISSUE, HANDED_DOWN] = ['=', '^'];
const nodeOf = (id: string): string => ISSUE + id;
const handedDownBy = (id: string): string => HANDED_DOWN + id;
const idAt = (node: string): string => node.slice(1);
const isIssueNode = (node: string): boolean => node.startsWith(ISSUE);

/** Each walk takes time in proportion to what it reaches, and ends on a cycle. */
export class Waits {
  readonly steps: ReadonlyMap<string, Step>;
  readonly #inherited: Links;
  readonly #before = new Map<string, string[]>();
  readonly #after: Links;
  #behindCycles: Set<string> | undefined;

  constructor({ steps, inherited }: Plan) {
    this.steps = new Map(steps.map((step) => [step.id, step]));
    this.#inherited = new Map(inherited);
    for (const [parent, blockers] of inherited) this.#before.set(handedDownBy(parent), blockers.map(nodeOf));
    for (const { id, parent, blockers, children, closes_itself: closesItself } of steps) {
      const handedDown = parent !== undefined && this.#inherited.has(parent) ? [handedDownBy(parent)] : [];
      // A parent that closes with its last child does so whatever blocks it.
      this.#before.set(nodeOf(id), [
        ...(closesItself ? [] : [...blockers.map(nodeOf), ...handedDown]),
        ...children.map(nodeOf),
      ]);
    }
    this.#after = groupByEach(this.#before.keys(), (node) => this.#before.get(node) ?? []);
  }

  stepsOf(ids: readonly string[]): Step[] {
    return ids.flatMap((id) => this.steps.get(id) ?? []);
  }

  inheritedBy({ parent }: Step): readonly string[] {
    return (parent !== undefined && this.#inherited.get(parent)) || [];
  }

  waitsForAny(id: string): boolean {
    return Boolean(this.#before.get(nodeOf(id))?.length);
  }

  /** Whether any of these waits for an issue that is not among them. */
  waitsOutside(ids: ReadonlySet<string>): boolean {
    const nodes = new Set([...ids].map(nodeOf));
    for (const node of nodes) {
      if (isIssueNode(node) && !ids.has(idAt(node))) return true;
      for (const next of this.#before.get(node) ?? []) nodes.add(next);
    }
    return false;
  }

  /** Whether it is in a cycle, or waits for one. */
  isBehindCycle(id: string): boolean {
    this.#behindCycles ??= new Set(this.onFrom(this.inCycles([...this.steps.keys()])));
    return this.#behindCycles.has(id);
  }

  /** The issues that it waits for, and those that wait for it. */
  neighboursOf(id: string): string[] {
    return [this.#before, this.#after].flatMap((links) =>
      (links.get(nodeOf(id)) ?? []).flatMap((node) => (isIssueNode(node) ? node : (links.get(node) ?? []))).map(idAt),
    );
  }

  /** These, and all that must be done before them, nearest first. */
  upTo(ids: readonly string[]): string[] {
    return issuesAt(reach(ids, [this.#before]));
  }

  /** These, and all that comes after them, nearest first. */
  onFrom(ids: readonly string[]): string[] {
    return issuesAt(reach(ids, [this.#after]));
  }

  /** These, and all that any row of waits joins them to. */
  linkedTo(ids: readonly string[]): string[] {
    return issuesAt(reach(ids, [this.#before, this.#after]));
  }

  /** The issues up to these that wait for themselves, so that they never become ready. */
  inCycles(ids: readonly string[]): string[] {
    const groups = cyclicGroups(ids.map(nodeOf), (node) => this.#before.get(node) ?? []);
    return groups.flatMap((group) => issuesAt(group));
  }

  /**
   * The most issues that must be done one after another to finish these, first to last. `length` is the number of
   * rounds of closing all that is ready, so it leaves out parents that close themselves, and what waits for a cycle.
   */
  longestChain(ids: readonly string[]): { ids: string[]; length: number } {
    const visits = new Map<string, Visit>();
    for (const node of reach(ids, [this.#before]))
      visits.set(node, { node, length: 0, waits: this.#before.get(node)?.length ?? 0 });
    const free = [...visits.values()].filter(({ waits }) => waits === 0);
    let last = free[0];
    // The loop also visits what it frees.
    for (const visit of free) {
      if (isIssueNode(visit.node) && !this.steps.get(idAt(visit.node))?.closes_itself) visit.length++;
      // The parents that close with the chain's last issue belong to it, though they make it no longer.
      if (last && (visit.length > last.length || visit.previous === last)) last = visit;
      for (const next of (this.#after.get(visit.node) ?? []).flatMap((node) => visits.get(node) ?? [])) {
        if (visit.length > next.length) Object.assign(next, { length: visit.length, previous: visit });
        if (--next.waits === 0) free.push(next);
      }
    }
    const chain: string[] = [];
    for (let visit = last; visit; visit = visit.previous) chain.push(visit.node);
    return { ids: issuesAt(chain.toReversed()), length: last?.length ?? 0 };
  }
}

interface Visit {
  node: string;
  length: number;
  /** How many of the nodes before it have not been visited. */
  waits: number;
  previous?: Visit;
}

function reach(ids: readonly string[], directions: readonly Links[]): Set<string> {
  // A set's loop also visits what is added meanwhile.
  const nodes = new Set(ids.map(nodeOf));
  for (const node of nodes) for (const links of directions) for (const next of links.get(node) ?? []) nodes.add(next);
  return nodes;
}

function issuesAt(nodes: Iterable<string>): string[] {
  return [...nodes].filter(isIssueNode).map(idAt);
}
