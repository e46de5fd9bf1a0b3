import { createCommand } from '../issue/create.js';

export default createCommand({ inferSpec: true });
