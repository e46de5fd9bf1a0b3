import { showCommand } from '../issue/show.js';

export default showCommand({ isShortVerb: true });
