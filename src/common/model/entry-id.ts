export { parseId } from './address';
