import type { FormulaInfo, PourOptions, PourResult } from '../../formulas/types.js';
import type { Issue } from '../../model/issue-types.js';
import { operation, reading } from '../operation.js';

/** @internal */
export const FORMULA_OPERATIONS = {
  'formulas.list': reading({
    method: [],
    async run(project) {
      const { Catalog } = await import('../../formulas/catalog.js');
      return new Catalog(project).list();
    },
  }),
  'formulas.get': reading({
    input: (is) => ({ name: is.text }),
    async run(project, { name }) {
      const { Catalog } = await import('../../formulas/catalog.js');
      return new Catalog(project).getWhole(name);
    },
  }),
  'formulas.pour': operation({
    method: ['name', '...'],
    writes: 'records',
    input: (is) => ({
      name: is.text,
      vars: is.optional(is.textsByName),
      aspects: is.optionalTexts,
      spec: is.optionalText,
      dryRun: is.optionalFlag,
    }),
    run: async (project, { name, ...options }) => (await import('../../formulas/pour.js')).pour(project, name, options),
    didWrite: (result) => !result.dry_run,
  }),
  'formulas.gates': reading({
    method: ['...'],
    input: (is) => ({ all: is.optionalFlag, spec: is.optionalText }),
    run: async (project, input) => (await import('../../formulas/gates.js')).listGates(project, input),
  }),
  'formulas.approve': operation({
    method: ['id'],
    writes: 'records',
    input: (is) => ({ id: is.text }),
    run: async (project, { id }) => (await import('../../formulas/gates.js')).approveGate(project, id),
  }),
};

export interface FormulasApi {
  list(): Promise<FormulaInfo[]>;
  pour(name: string, options?: PourOptions): Promise<PourResult>;
  gates(options?: { all?: boolean; spec?: string }): Promise<Issue[]>;
  approve(id: string): Promise<Issue>;
}
