export { type Comment, listComments, mergeKeyOf } from '../../model/comments.js';
