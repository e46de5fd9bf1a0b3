export { briefOf } from '../../issues/brief.js';
