import { updateCommand } from '../issue/update.js';

export default updateCommand({ assignOnStart: true });
