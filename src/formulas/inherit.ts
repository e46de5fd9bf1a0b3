import { atPlace } from '../text/records-input.js';
import { badFormula, placeIn } from './errors.js';
import type { Formula, StepDefinition, Variable } from './schema.js';

export type FindFormula = (name: string) => Formula;

interface Family {
  /** Each formula comes after all that it extends. */
  oldestFirst: Formula[];
  /** Each formula comes before all that it extends. */
  nearestFirst: Formula[];
}

/** A formula with all that its `extends` brings in. Its own steps, variables and rules win over inherited ones. */
export function withInherited(formula: Formula, find: FindFormula): Formula {
  if (!formula.extends?.length) return formula;
  const { oldestFirst, nearestFirst } = familyOf(formula, find);
  return {
    ...formula,
    title: nearestFirst.find(({ title }) => title)?.title,
    description: nearestFirst.find(({ description }) => description)?.description,
    vars: mergeVariables(nearestFirst),
    steps: mergeSteps(oldestFirst, 'steps'),
    template: mergeSteps(oldestFirst, 'template'),
    advice: oldestFirst.flatMap(({ source, advice }) => withPlaces(source, 'advice', advice)),
    compose: {
      aspects: oldestFirst.flatMap(({ compose }) => compose?.aspects ?? []),
      branch: oldestFirst.flatMap(({ compose }) => compose?.branch ?? []),
      expand: nearestFirst.flatMap(({ compose }) => compose?.expand ?? []),
      map: nearestFirst.flatMap(({ compose }) => compose?.map ?? []),
    },
    unused_keys: [...new Set(oldestFirst.flatMap((member) => member.unused_keys))],
  };
}

/** A formula that is reached by two ways counts once. */
function familyOf(formula: Formula, find: FindFormula): Family {
  const family: Family = { oldestFirst: [], nearestFirst: [] };
  const visit = (member: Formula, heirs: Formula[]): void => {
    const isSame = ({ source, name }: Formula): boolean => source === member.source && name === member.name;
    if (heirs.some(isSame)) {
      const names = [...heirs, member].map(({ name }) => name).join(' → ');
      throw badFormula(placeIn(formula.source, 'extends'), `the formulas extend each other in a cycle: ${names}`);
    }
    if (family.nearestFirst.some(isSame)) return;
    family.nearestFirst.push(member);
    for (const name of member.extends ?? []) {
      const parent = atPlace(placeIn(member.source, 'extends'), () => find(name));
      visit(parent, [...heirs, member]);
    }
    family.oldestFirst.push(member);
  };
  visit(formula, []);
  return family;
}

function mergeVariables(nearestFirst: Formula[]): Record<string, Variable> {
  const variables = new Map<string, Variable>();
  for (const [name, variable] of nearestFirst.flatMap(({ vars }) => Object.entries(vars)))
    if (!variables.has(name)) variables.set(name, variable);
  return Object.fromEntries(variables);
}

/** A step with the id of an inherited one takes its position. */
function mergeSteps(oldestFirst: Formula[], key: 'steps' | 'template'): StepDefinition[] {
  const steps: StepDefinition[] = [];
  for (const member of oldestFirst) {
    const inherited = new Map(steps.map(({ id }, position) => [id, position]));
    inherited.delete(undefined);
    for (const step of withPlaces(member.source, key, member[key])) {
      steps[inherited.get(step.id) ?? steps.length] = step;
      inherited.delete(step.id);
    }
  }
  return steps;
}

function withPlaces<T>(source: string, key: string, items: T[]): (T & { place: string })[] {
  return items.map((item, index) => ({ ...item, place: placeIn(source, `${key}[${index}]`) }));
}
