import { homedir } from 'node:os';
import { join, relative } from 'node:path';
import { LedgerError } from '../../merge/error.js';
import { listFolder } from '../../sync/disk/files.js';
import { userFolder } from '../config/load.js';
import { notFound, orRefusal } from '../text/errors.js';
import { readInputFile } from '../text/input.js';
import type { Project } from '../project/project.js';
import { BUILT_IN_FORMULAS } from './built-in.js';
import { withInherited } from './inherit.js';
import { checkFormula, FORMULA_FILE, parseFormula } from './parse.js';
import type { Formula } from './schema.js';
import type { FormulaInfo } from './types.js';

interface Candidate {
  fileName: string;
  result: Formula | LedgerError;
}

/** The formulas that a project can use. The first of a name wins: the project's, then the user's, then the built-in. */
export class Catalog {
  readonly #candidates: Candidate[];

  constructor(readonly project: Project) {
    const { root } = project.repo;
    const folders = [
      join(root, '.specledger', 'formulas'),
      join(root, '.beads', 'formulas'),
      join(userFolder(), 'formulas'),
      join(homedir(), '.beads', 'formulas'),
    ];
    const files = folders.flatMap((folder) =>
      listFolder(folder)
        .filter((name) => FORMULA_FILE.test(name))
        .toSorted((first, second) => Number(first.endsWith('.json')) - Number(second.endsWith('.json')))
        .map((name) => ({ fileName: name.replace(FORMULA_FILE, ''), result: load(root, join(folder, name)) })),
    );
    this.#candidates = [
      ...files,
      ...BUILT_IN_FORMULAS.map((value) => ({ fileName: value.formula, result: checkFormula('built-in', value) })),
    ];
  }

  /** By its name or its file's. A broken file is an error, so that no other formula is poured in its place. */
  readonly get = (name: string): Formula => {
    const found = this.#candidates.find(
      ({ fileName, result }) => fileName === name || (!(result instanceof LedgerError) && result.name === name),
    )?.result;
    if (found instanceof LedgerError) throw found;
    if (found) return found;
    const names = this.list().map((info) => info.name);
    throw notFound(`There is no formula ${name}.`, `The formulas are: ${names.join(', ')}.`);
  };

  /** With what it inherits. */
  getWhole(name: string): Formula {
    return withInherited(this.get(name), this.get);
  }

  list(): FormulaInfo[] {
    const infos = new Map<string, FormulaInfo>();
    for (const { result } of this.#candidates) {
      if (result instanceof LedgerError) this.project.warn(result.message);
      else if (!infos.has(result.name))
        infos.set(result.name, {
          name: result.name,
          type: result.type,
          description: result.description ?? '',
          source: result.source,
        });
    }
    return [...infos.values()];
  }
}

/** One broken file must not hide the others, so its error is kept for whoever asks for it. */
function load(root: string, path: string): Formula | LedgerError {
  const inRoot = relative(root, path);
  return orRefusal(() => parseFormula({ ...readInputFile(path), name: inRoot.startsWith('..') ? path : inRoot }));
}
