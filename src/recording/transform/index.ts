// The entry of the bundle dist/compiler.js, which is loaded only when a file is not in the cache.
export { compile } from './compile';
export { instrument } from './instrument';
export { inspect } from './inspect';
export { parse } from './parse';
export { WholeProgram } from './whole-program';
export { instrumentOutput } from './output/instrument-output';
