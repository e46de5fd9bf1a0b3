import { claimCommand } from '../issue/claim.js';

export default claimCommand({ isShortVerb: true });
