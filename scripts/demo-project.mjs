// An invented web shop in the middle of its work, with something to see on every screen of `sl web`.
const DAY = 86_400_000;
const SPECS = { 1: '001-checkout', 2: '002-search', 3: '003-accounts' };

// The first digit is the spec, and each spec's 0 is its epic. `closed` is how many days ago, `due` in how many, and
// `held` for how many hours.
const ISSUES = [
  [10, 'One-page checkout', 'epic', 1],
  [11, 'Model carts and line items', 'task', 1, { closed: 19 }],
  [12, 'Work out tax by region', 'task', 1, { closed: 9, after: [11] }],
  [
    13,
    'Take card payments',
    'feature',
    0,
    { assignee: 'agent', held: 2, branch: 'payments', estimate: 240, after: [12] },
  ],
  [14, 'Send a receipt by email', 'task', 2, { after: [13] }],
  [15, 'Refund an order from the admin page', 'feature', 2, { after: [13] }],
  [16, 'Launch checkout to all customers', 'task', 1, { due: 9, after: [14, 15] }],
  [17, 'A coupon applies twice after a reload', 'bug', 0, { due: -1, estimate: 60 }],
  [20, 'Search that forgives typos', 'epic', 2],
  [21, 'Index product names and brands', 'task', 2, { closed: 14 }],
  [22, 'Rank results by stock and sales', 'task', 1, { assignee: 'laptop', held: 26, branch: 'ranking', after: [21] }],
  [23, 'Suggest as the customer types', 'feature', 2, { after: [22] }],
  [24, 'Accents hide matching products', 'bug', 1],
  [25, 'Log searches that find nothing', 'task', 3, { estimate: 30 }],
  [30, 'Customer accounts', 'epic', 2],
  [31, 'Sign in with a link by email', 'feature', 1, { closed: 5 }],
  [32, 'Sessions outlive a sign-out', 'bug', 0, { closed: 2, after: [31] }],
  [
    33,
    'Show past orders',
    'feature',
    2,
    { assignee: 'agent-2', held: 5, branch: 'orders', isSubmitted: true, after: [31] },
  ],
  [34, 'Let customers export their data', 'task', 2],
];

const PAYMENTS = {
  description:
    'Charge the card **once**, even if the customer retries.\n\n- Send an `Idempotency-Key` with each charge\n- Keep the cart when a card is declined',
  labels: ['payments', 'api'],
  definition_of_done: {
    items: [
      { item: 'A retry charges once', checked: true },
      { item: 'A declined card shows its reason', checked: false },
    ],
  },
};

const idOf = (number) => `SL-${((number * 2_654_435_761) % 0xffffff).toString(16).padStart(6, '0')}`;
const daysAgo = (days) => new Date(Date.now() - days * DAY).toISOString();

function recordOf([number, title, type, priority, facts = {}]) {
  const { closed, assignee, after, due, estimate } = facts;
  const step = number % 10;
  return {
    id: idOf(number),
    title,
    status: closed ? 'closed' : assignee ? 'in_progress' : 'open',
    priority,
    issue_type: type,
    spec_context: SPECS[(number - step) / 10],
    created_at: daysAgo(32 - 3 * step - number / 5),
    updated_at: daysAgo(closed ?? 1),
    closed_at: closed && daysAgo(closed),
    assignee,
    parentId: step > 0 ? idOf(number - step) : undefined,
    blocked_by: after?.map(idOf),
    due_at: due && daysAgo(-due).slice(0, 10),
    estimated_minutes: estimate,
    ...(assignee && workOf(facts)),
    ...(number === 13 && PAYMENTS),
  };
}

/** The claim and the review are written out, since no command can make them hours old. */
function workOf({ assignee: by, held, branch, isSubmitted }) {
  const checkout = { id: 'c0ffee000000', folder: 'shop', branch };
  const code = {
    branch,
    commit: '3f9a12c4'.repeat(5),
    base: 'b'.repeat(40),
    fork: 'b'.repeat(40),
    commits: 3,
    files: '',
  };
  const submission = {
    by,
    at: daysAgo(1 / 24),
    checkout: checkout.id,
    pr: 'https://example.com/shop/pull/42',
    ...code,
  };
  return { active_claim: { by, at: daysAgo(held / 24), checkout }, ...(isSubmitted && { submission }) };
}

/** `sl(clone, args, input)` runs the program in the clone `laptop` or `agent`. */
export function fillDemoProject(sl) {
  sl('laptop', ['issue', 'import'], ISSUES.map((issue) => JSON.stringify(recordOf(issue))).join('\n'));
  sl('laptop', ['sync']);
  sl('agent', ['sync']);
  sl('agent', ['remember', 'Prices are whole cents. Never use floats for money.']);
  sl('agent', ['comment', idOf(13), 'Retries work. Declined cards are next.']);
  sl('agent', ['ask', idOf(24), 'Should "cafe" also find "café" in brand names?', '--to', 'laptop']);
  sl('agent', ['update', idOf(34), '--priority', '1']);
  sl('laptop', ['update', idOf(34), '--priority', '3']);
  sl('agent', ['sync']);
  sl('laptop', ['branch', 'create', 'replan']);
  sl('laptop', ['branch', 'switch', 'replan']);
  sl('laptop', ['update', idOf(25), '--priority', '1', '--add-label', 'analytics']);
  sl('laptop', ['branch', 'switch', 'main']);
  sl('laptop', ['sync']);
}
