// What must be true at the end. It knows nothing of how the merge works: only who wrote what, having seen what.
// Every written value is a token that is used once, and an issue is known by its time of creation, which survives a rename.

export class Model {
  #writes = [];
  #links = [];
  #deleted = new Set();
  /** Tokens that someone saw and then replaced or deleted. */
  #overwritten = new Set();
  #unlinked = new Set();
  #removedLabels = [];

  wrote(issue, token) {
    this.#writes.push({ key: issue.created_at, id: issue.id, token });
  }

  overwrote(seenValue) {
    for (const token of tokensIn(seenValue)) this.#overwritten.add(token);
  }

  removedLabel(issue, token) {
    this.overwrote(token);
    this.#removedLabels.push({ key: issue.created_at, token });
  }

  deleted(issue) {
    this.overwrote(issue);
    this.#deleted.add(issue.created_at);
  }

  linked(blocker, blocked) {
    this.#links.push([blocker.created_at, blocked.created_at]);
  }

  unlinked(blocker, blocked) {
    this.#unlinked.add(`${blocker.created_at} ${blocked.created_at}`);
  }

  /** Returns a line for each broken promise. */
  check(issues, conflicts) {
    const byKey = new Map(issues.map((issue) => [issue.created_at, issue]));
    const stored = new Set(tokensIn(conflicts.map(({ ours, theirs, companions }) => [ours, theirs, companions])));
    const conflictsOf = (issue, kind) =>
      conflicts.filter(
        (conflict) => [issue.id, issue.renamed_from].includes(conflict.record_id) && (!kind || conflict.kind === kind),
      );
    const isKept = ({ key, token }) => tokensIn(byKey.get(key)).includes(token);
    const lostLinks = this.#links.filter(([from, to]) => {
      const [blocker, blocked] = [byKey.get(from), byKey.get(to)];
      if (
        this.#deleted.has(from) ||
        this.#deleted.has(to) ||
        this.#unlinked.has(`${from} ${to}`) ||
        !blocker ||
        !blocked
      )
        return false;
      return !blocked.blocked_by?.includes(blocker.id) && conflictsOf(blocked).length === 0;
    });
    return [
      ...(byKey.size === issues.length && new Set(issues.map(({ id }) => id)).size === issues.length
        ? []
        : ['an issue or an id is there twice']),
      ...this.#writes
        .filter((write) => !isKept(write) && !this.#overwritten.has(write.token) && !stored.has(write.token))
        .map(({ id, token }) => `${token} on ${id} was lost`),
      ...this.#removedLabels
        .filter((removal) => isKept(removal) && conflictsOf(byKey.get(removal.key)).length === 0)
        .map(({ token }) => `the removed label ${token} came back`),
      ...issues
        .filter((issue) => this.#deleted.has(issue.created_at) && conflictsOf(issue, 'delete-edit').length === 0)
        .map(({ id }) => `${id} came back with no conflict`),
      ...lostLinks.map(([from, to]) => `the link ${byKey.get(from).id} blocks ${byKey.get(to).id} was lost`),
      ...checkLinks(issues),
    ];
  }
}

function tokensIn(value) {
  return JSON.stringify(value ?? '').match(/token-\d+/g) ?? [];
}

function checkLinks(issues) {
  const byId = new Map(issues.map((issue) => [issue.id, issue]));
  const oneSided = (field, mirror) =>
    issues.flatMap((issue) =>
      (issue[field] ?? [])
        .filter((id) => byId.has(id) && !byId.get(id)[mirror]?.includes(issue.id))
        .map((id) => `${issue.id} has ${id} in ${field}, unmirrored`),
    );
  // Whatever remains after peeling off the issues that wait for nothing lies on a cycle.
  const cyclic = (field) => {
    let remaining = issues;
    for (let count = -1; count !== remaining.length;) {
      count = remaining.length;
      const ids = new Set(remaining.map(({ id }) => id));
      remaining = remaining.filter((issue) => [issue[field] ?? []].flat().some((id) => ids.has(id)));
    }
    return remaining.length > 0 ? [`a cycle of ${field} among ${remaining.map(({ id }) => id).join(', ')}`] : [];
  };
  return [
    ...oneSided('blocked_by', 'blocks'),
    ...oneSided('blocks', 'blocked_by'),
    ...cyclic('blocked_by'),
    ...cyclic('parentId'),
  ];
}
