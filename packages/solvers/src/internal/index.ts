// For our own packages. None of this is a promise to users.
export { newton } from '../newton.js';
